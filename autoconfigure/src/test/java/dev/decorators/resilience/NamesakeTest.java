package dev.decorators.resilience;

import static java.lang.annotation.RetentionPolicy.RUNTIME;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.decorators.DecoratedBy;
import dev.decorators.DecoratedMethod;
import dev.decorators.Decorator;
import dev.decorators.Decorators;
import dev.decorators.Invoker;
import dev.decorators.actuate.Endpoints;
import dev.decorators.support.WithApp;
import java.io.IOException;
import java.lang.annotation.Annotation;
import java.lang.annotation.Retention;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

/** An application's own decorator keeps a name that a later built-in has too. */
class NamesakeTest extends WithApp {

    static final class Own {
        @Retention(RUNTIME)
        @DecoratedBy(Signing.class)
        @interface Retried {}

        @Retention(RUNTIME)
        @DecoratedBy(Signing.class)
        @interface Timelimited {}

        @Retention(RUNTIME)
        @DecoratedBy(value = Signing.class, name = "recovered")
        @interface Saved {}

        @Retention(RUNTIME)
        @DecoratedBy(Signing.class)
        @interface Observed {}
    }

    static class Signing implements Decorator<Annotation> {
        @Override
        public Invoker decorate(Annotation annotation, DecoratedMethod method, Invoker next) {
            return call -> next.invoke(call) + "!";
        }
    }

    static class Theirs {
        @Own.Retried
        public String run() {
            return "theirs";
        }

        @Own.Timelimited
        @Own.Saved
        @Own.Observed
        public String others() {
            return "others";
        }
    }

    static class Ours {
        private final AtomicInteger runs = new AtomicInteger();

        @Retried(delay = "0")
        public int run() {
            return 10 / runs.getAndIncrement();
        }
    }

    static class Bare {
        public String run() {
            return "bare";
        }
    }

    private static ApplicationContextRunner strict(Class<?>... beans) {
        return app(beans).withPropertyValues("decorators.misuse=fail");
    }

    private static String[] rule(int index, String decorator) {
        return new String[] {
            "decorators.rules[" + index + "].pointcut=execution(* *..NamesakeTest.Bare.run())",
            "decorators.rules[" + index + "].decorator=" + decorator
        };
    }

    @Test
    void switchesAndEndpointStayTheApplications() {
        strict(Theirs.class)
                .withPropertyValues(
                        "decorators.retried.paused=true",
                        "decorators.timelimited.paused=true",
                        "decorators.recovered.enabled=false")
                .run(context -> {
                    Theirs theirs = context.getBean(Theirs.class);
                    assertThat(theirs.run() + theirs.others()).isEqualTo("theirsothers!");
                    Endpoints.of(context).change("retried", "false", null, null);
                    Endpoints.of(context).change("observed", "true", null, null);
                    assertThat(theirs.run() + theirs.others()).isEqualTo("theirs!others");
                    var shown = Endpoints.of(context).decorators().decorators();
                    assertThat(shown.get("retried").kind()).isEqualTo("normal");
                    assertThat(shown.keySet())
                            .contains("timelimited")
                            .noneMatch(name -> name.equals("time-limited") || name.startsWith("built-in"));
                });
        assertThat(logs.warnings()).isEmpty();
    }

    @Test
    void ruleReachesTheApplicationsByClassOrByName(@TempDir Path folder) throws IOException {
        Files.writeString(
                Files.createDirectories(folder.resolve("META-INF/spring"))
                        .resolve("dev.decorators.DecoratedBy.imports"),
                Own.Retried.class.getName());
        try (URLClassLoader listing = new URLClassLoader(
                new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
            for (ApplicationContextRunner app : new ApplicationContextRunner[] {
                strict(Bare.class).withPropertyValues(rule(0, Own.Retried.class.getName())),
                strict(Bare.class).withClassLoader(listing).withPropertyValues(rule(0, "retried")),
                strict(Bare.class, Theirs.class).withPropertyValues(rule(0, "Retried"))
            }) {
                app.run(context -> assertThat(context.getBean(Bare.class).run()).isEqualTo("bare!"));
            }
        }
    }

    @Test
    void oneThatIsUsedOnlyByHandKeepsItsSwitch() {
        app().withPropertyValues("decorators.retried.paused=true").run(context -> {
            Decorators decorators = context.getBean(Decorators.class);
            Supplier<String> wrapped = decorators.with(Own.Retried.class).wrap(Supplier.class, () -> "hand");
            assertThat(wrapped.get()).isEqualTo("hand");
            Endpoints.of(context).change("retried", "false", null, null);
            assertThat(wrapped.get()).isEqualTo("hand!");
        });
    }

    @Test
    void withBothInUseTheBuiltInGoesByAnotherNameWhicheverBeanComesFirst() {
        for (ApplicationContextRunner app :
                new ApplicationContextRunner[] {strict(Ours.class, Theirs.class), strict(Theirs.class, Ours.class)}) {
            app.withPropertyValues("decorators.retried.enabled=false").run(context -> {
                assertThat(context.getBean(Theirs.class).run()).isEqualTo("theirs");
                assertThat(context.getBean(Ours.class).run()).isEqualTo(10);
                assertThat(Endpoints.of(context)
                                .decorators()
                                .decorators()
                                .get("built-in-retried")
                                .kind())
                        .isEqualTo("essential");
            });
        }
        strict(Ours.class, Theirs.class)
                .withPropertyValues("decorators.built-in-retried.enabled=false")
                .run(context -> {
                    assertThat(context.getBean(Theirs.class).run()).isEqualTo("theirs!");
                    assertThatThrownBy(context.getBean(Ours.class)::run).isInstanceOf(ArithmeticException.class);
                });
    }

    @Test
    void laterRuleKeepsItsNameFromAnEarlierOne() {
        strict(Bare.class)
                .withPropertyValues(rule(0, Retried.class.getName()))
                .withPropertyValues(rule(1, Own.Retried.class.getName()))
                .run(context -> assertThat(Endpoints.of(context).decorators().decorators())
                        .containsKeys("retried", "built-in-retried"));
    }

    @Test
    void withoutANamesakeTheBuiltInHasTheName() {
        assertThat(failureOf(app(Ours.class).withPropertyValues("decorators.retried.paused=true")))
                .contains("cannot be paused");
        strict(Bare.class).withPropertyValues(rule(0, "retried")).run(context -> {
            assertThat(context.getBean(Bare.class).run()).isEqualTo("bare");
            assertThat(Endpoints.of(context).decorators().decorators())
                    .containsKeys("retried", "time-limited", "recovered");
        });
    }
}
