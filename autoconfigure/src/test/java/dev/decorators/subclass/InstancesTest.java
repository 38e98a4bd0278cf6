package dev.decorators.subclass;

import static dev.decorators.subclass.SubclassTest.app;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.decorators.subclass.SubclassTest.Fibonacci;
import dev.decorators.support.Mark;
import dev.decorators.support.Trail;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Lookup;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Scope;
import org.springframework.core.OverridingClassLoader;

/** How instances of subclasses are made, and how they go. */
class InstancesTest {

    @Scope("prototype")
    static class Ticket {
        @Mark
        void punch() {}
    }

    @Configuration(proxyBeanMethods = false)
    static class Texts {
        @Bean
        Supplier<String> one() {
            return () -> "one";
        }

        @Bean
        Supplier<String> two() {
            return () -> "two";
        }

        @Bean
        Supplier<Integer> three() {
            return () -> 3;
        }
    }

    abstract static class Injected<N> {
        final List<Object> got = new ArrayList<>();

        @Autowired
        @Mark("setter")
        void set(Supplier<N> number, @Qualifier("one") Supplier<String> text) {
            got.add(number.get());
            got.add(text.get());
        }
    }

    abstract static class Office extends Injected<Integer> {
        Office(@Qualifier("two") Supplier<String> text, @Value("${size:4}") int size, @Lazy Fibonacci later) {
            got.addAll(List.of(text.get(), size, later.fib(5)));
        }

        @Lookup
        abstract Ticket ticket();

        @Lookup("three")
        @Mark("lookup")
        abstract Object named();

        List<Object> viaThis() {
            return List.of(ticket(), ticket(), named());
        }
    }

    @Test
    void injectionWorksAsBefore() {
        app(Texts.class, Fibonacci.class, Ticket.class, Office.class).run(context -> {
            Office office = context.getBean(Office.class);
            assertThat(office.got).containsExactly("two", 4, 5L, 3, "one");
            assertThat(office.viaThis()).doesNotHaveDuplicates().endsWith(context.getBean("three"));
            assertThat(Trail.of(context).take()).containsExactly("setter", "lookup");
        });
    }

    @Test
    @Tag("slow")
    void hundredThousandPrototypesMakeOneClass() {
        app(Ticket.class)
                .run(context -> assertThat(IntStream.range(0, 100_000)
                                .<Object>mapToObj(
                                        index -> context.getBean(Ticket.class).getClass())
                                .distinct())
                        .hasSize(1)
                        .doesNotContain(Ticket.class));
    }

    static class Broken {
        Broken() throws IOException {
            throw new IOException("no disk");
        }

        @Mark
        void work() {}
    }

    @Test
    void failingConstructorNamesTheUsersClass() {
        app(Broken.class)
                .run(context -> assertThat(context.getStartupFailure())
                        .hasRootCauseMessage("no disk")
                        .hasMessageContaining("[" + Broken.class.getName() + "]"));
    }

    @Test
    void closedApplicationsClassesCanBeUnloaded() throws Exception {
        WeakReference<ClassLoader> loader = runAndClose();
        runAndClose();
        Awaitility.await().until(() -> {
            clearSoftReferences();
            return loader.refersTo(null);
        });
    }

    /** Loads the bean's class anew, as DevTools does at a restart. */
    private static WeakReference<ClassLoader> runAndClose() throws Exception {
        ClassLoader loader = new OverridingClassLoader(InstancesTest.class.getClassLoader()) {
            @Override
            protected boolean isEligibleForOverriding(String name) {
                return name.equals(Restarted.class.getName());
            }
        };
        Class<?> type = loader.loadClass(Restarted.class.getName());
        app(type).withClassLoader(loader).run(context -> {
            context.getBean(Runnable.class).run();
            assertThat(Trail.of(context).take()).containsExactly("mark");
        });
        return new WeakReference<>(loader);
    }

    /** Spring holds classes softly. The JVM lets go of all that is held so before it refuses memory. */
    private static void clearSoftReferences() {
        int tooMany = (int) Math.min(Runtime.getRuntime().maxMemory() / Long.BYTES + 1, Integer.MAX_VALUE - 8);
        assertThatThrownBy(() -> LongBuffer.allocate(tooMany)).isInstanceOf(OutOfMemoryError.class);
    }
}
