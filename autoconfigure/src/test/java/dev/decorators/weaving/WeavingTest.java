package dev.decorators.weaving;

import static org.assertj.core.api.Assertions.assertThat;

import dev.decorators.assembly.Assembly;
import dev.decorators.cache.Memoized;
import dev.decorators.logging.Traced;
import dev.decorators.support.Door;
import dev.decorators.support.Logs;
import dev.decorators.support.Mark;
import dev.decorators.support.Mode;
import dev.decorators.support.Trail;
import dev.decorators.support.WithApp;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import jakarta.annotation.PostConstruct;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.jdbc.core.JdbcTemplate;
import reactor.core.publisher.Flux;

/** What only weaving reaches. Runs in the JVMs whose classes are woven. */
class WeavingTest {

    @RegisterExtension
    final Logs logs = new Logs();

    private static ApplicationContextRunner app(Class<?>... beans) {
        return Mode.WEAVING.app(beans).withPropertyValues("decorators.misuse=fail");
    }

    static final class Fibonacci {
        @Traced
        int fib(int n) {
            return n < 2 ? n : fib(n - 1) + fib(n - 2);
        }
    }

    @Test
    void recursionInFinalClassShowsItsWholeTree() {
        app(Fibonacci.class)
                .run(context ->
                        assertThat(context.getBean(Fibonacci.class).fib(3)).isEqualTo(2));
        assertThat(logs.of(Fibonacci.class))
                .containsExactly(
                        "#0 fib(n=3)",
                        "  #1 fib(n=2)",
                        "    #2 fib(n=1)",
                        "    #2 fib -> 1",
                        "    #3 fib(n=0)",
                        "    #3 fib -> 0",
                        "  #1 fib -> 1",
                        "  #4 fib(n=1)",
                        "  #4 fib -> 1",
                        "#0 fib -> 2");
    }

    static class Inward {
        @PostConstruct
        void prepare() {
            hidden();
        }

        void outer() {
            Runnable lambda = () -> hidden();
            lambda.run();
            fixed();
        }

        @Mark("a")
        @Mark("b")
        @Door
        private void hidden() {}

        @Mark("final")
        final void fixed() {}
    }

    @Test
    void selfCallsReachPrivateAndFinalMethods() {
        app(Inward.class).run(context -> {
            assertThat(Trail.of(context).take()).containsExactly("door", "a", "b");
            context.getBean(Inward.class).outer();
            assertThat(Trail.of(context).take()).containsExactly("door", "a", "b", "final");
        });
    }

    @Test
    void wovenCodeIsInertOnStrangersInProxyModeAndAfterClose() {
        AtomicReference<Inward> bean = new AtomicReference<>();
        AtomicReference<Trail> trail = new AtomicReference<>();
        app(Inward.class).run(context -> {
            bean.set(context.getBean(Inward.class));
            trail.set(Trail.of(context));
            trail.get().take();
        });
        bean.get().outer();
        new Inward().outer();
        assertThat(trail.get().take()).isEmpty();
        Mode.CLASS_PROXY.app(Recursive.class).run(context -> {
            context.getBean(Recursive.class).down(3);
            assertThat(Trail.of(context).take()).containsExactly("mark");
        });
    }

    static class Recursive {
        @Mark
        void down(int n) {
            if (n > 0) {
                down(n - 1);
            }
        }
    }

    interface Contract {
        @Mark
        void promised();
    }

    static class Keeper implements Contract {
        @Override
        public void promised() {}

        public void outer() {
            promised();
        }
    }

    @Test
    void selfCallToAnnotationOnlyOnInterfaceIsReported() {
        assertThat(WithApp.failureOf(app(Keeper.class, Recursive.class)))
                .contains("Keeper.outer calls Keeper.promised");
    }

    static class Static {
        @Door
        static void shared() {}
    }

    @Test
    void staticMethodStillStopsTheStart() {
        assertThat(WithApp.failureOf(app(Static.class, Recursive.class))).contains("Static.shared", "static");
    }

    @Test
    void guardInClassThatWasNotWovenStopsTheStart() {
        assertThat(WithApp.failureOf(app(Unwoven.class, Recursive.class)))
                .contains("@Door on Unwoven.run", "was not woven");
    }

    static class Memo {
        private int runs;

        @Memoized
        long fib(int n) {
            runs++;
            return n < 2 ? n : fib(n - 1) + fib(n - 2);
        }
    }

    @Test
    void memoizedRecursionComputesEachValueOnce() {
        app(Memo.class).run(context -> {
            Memo memo = context.getBean(Memo.class);
            assertThat(memo.fib(80)).isEqualTo(23_416_728_348_467_685L);
            assertThat(memo.runs).isEqualTo(81);
        });
    }

    @Test
    void libraryClassesAreLeftAlone() {
        assertThat(Stream.of(JdbcTemplate.class, Flux.class, SimpleMeterRegistry.class, Assembly.class)
                        .flatMap(type -> Stream.of(type.getDeclaredMethods())))
                .noneMatch(method -> method.isAnnotationPresent(Woven.class));
    }
}
