package dev.decorators.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;

import dev.decorators.DecoratedBy;
import dev.decorators.logging.Logged;
import dev.decorators.support.Heap;
import dev.decorators.support.Jvm;
import dev.decorators.support.Mark;
import dev.decorators.support.Trail;
import dev.decorators.support.WithApp;
import dev.decorators.transaction.Transacted;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.aop.framework.ReflectiveMethodInvocation;
import org.springframework.aot.generate.DefaultGenerationContext;
import org.springframework.aot.generate.InMemoryGeneratedFiles;
import org.springframework.aot.generate.NameGenerator;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.predicate.RuntimeHintsPredicates;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;

class PackagingTest extends WithApp {

    static class Service {
        @Mark
        public void run() {}
    }

    @Test
    void registersHintsForUsersDecoratorsAndOurs() {
        try (AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext()) {
            context.register(Trail.class, Service.class, DecoratorsAutoConfiguration.class);
            RuntimeHints hints = new RuntimeHints();
            context.refreshForAotProcessing(hints);
            new DecoratorHints()
                    .processAheadOfTime(context.getBeanFactory())
                    .applyTo(
                            new DefaultGenerationContext(
                                    new NameGenerator(org.springframework.javapoet.ClassName.get(Service.class)),
                                    new InMemoryGeneratedFiles(),
                                    hints),
                            null);
            for (Class<?> annotation : List.of(Mark.class, Logged.class, Transacted.class)) {
                Class<?> decorator = annotation.getAnnotation(DecoratedBy.class).value();
                assertThat(hints)
                        .matches(RuntimeHintsPredicates.reflection()
                                .onConstructorInvocation(decorator.getDeclaredConstructors()[0]))
                        .matches(RuntimeHintsPredicates.reflection().onMethodInvocation(annotation, "value"))
                        .matches(RuntimeHintsPredicates.proxies().forInterfaces(annotation));
            }
            assertThat(hints)
                    .matches(RuntimeHintsPredicates.reflection().onMethodInvocation(Service.class, "run"))
                    .matches(RuntimeHintsPredicates.reflection()
                            .onFieldAccess(ReflectiveMethodInvocation.class, "interceptorsAndDynamicMethodMatchers"))
                    .matches(RuntimeHintsPredicates.resource()
                            .forResource("META-INF/spring/dev.decorators.DecoratedBy.imports"));
        }
    }

    @Test
    void restartLetsGoOfTheOldClassLoader(@TempDir Path folder) throws Exception {
        Path source = Files.writeString(folder.resolve("Reloaded.java"), """
                public class Reloaded implements java.util.function.Supplier<Object> {
                    public static class Value {}
                    @dev.decorators.support.Mark @dev.decorators.logging.Logged @dev.decorators.metrics.Timed
                    @dev.decorators.cache.Memoized @dev.decorators.concurrency.Locked @dev.decorators.logging.Traced
                    public Object get() { return new Value(); }
                }""");
        Jvm.compile(source);
        // Spring keeps classes in soft references, which a JVM clears only when short of memory, or when told to.
        Process process = Jvm.start(Restarts.class, List.of("-XX:SoftRefLRUPolicyMSPerMB=0"), folder.toString());
        assertThat(process.inputReader().lines()).contains("collected");
    }

    static class Restarts {
        public static void main(String[] arguments) throws Exception {
            Reference<ClassLoader> old = runOnce(Path.of(arguments[0]));
            runOnce(Path.of(arguments[0]));
            Heap.assertCollected(old);
            System.out.println("collected");
        }

        private static Reference<ClassLoader> runOnce(Path folder) throws Exception {
            try (URLClassLoader loader =
                    new URLClassLoader(new URL[] {folder.toUri().toURL()})) {
                app(loader.loadClass("Reloaded"), SimpleMeterRegistry.class)
                        .withClassLoader(loader)
                        .run(context -> {
                            context.getBean(Supplier.class).get();
                            assertThat(Trail.of(context).take()).containsExactly("mark");
                        });
                java.beans.Introspector.flushCaches();
                return new WeakReference<>(loader);
            }
        }
    }
}
