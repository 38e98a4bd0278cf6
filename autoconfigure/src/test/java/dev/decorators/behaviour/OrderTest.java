package dev.decorators.behaviour;

import static java.lang.annotation.RetentionPolicy.RUNTIME;
import static org.assertj.core.api.Assertions.assertThat;

import dev.decorators.DecoratedBy;
import dev.decorators.DecoratedMethod;
import dev.decorators.Decorator;
import dev.decorators.Invoker;
import dev.decorators.actuate.Endpoints;
import dev.decorators.logging.Logged;
import dev.decorators.support.Door;
import dev.decorators.support.InEveryMode;
import dev.decorators.support.Mark;
import dev.decorators.support.Trail;
import dev.decorators.support.WithApp;
import jakarta.annotation.PostConstruct;
import java.lang.annotation.Retention;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.context.SmartLifecycle;
import org.springframework.context.annotation.Bean;
import org.springframework.core.annotation.AliasFor;

/** Which decorators reach a method, and in which order. */
class OrderTest extends InEveryMode {

    private void assertTrail(Class<? extends Runnable> bean, String... steps) {
        app(bean, TextStore.class).run(context -> {
            context.getBean(Runnable.class).run();
            assertThat(Trail.of(context).take()).containsExactly(steps);
        });
    }

    @Retention(RUNTIME)
    @DecoratedBy(Second.Impl.class)
    @interface Second {
        record Impl(Trail trail) implements Decorator<Second> {
            @Override
            public Invoker decorate(Second annotation, DecoratedMethod method, Invoker next) {
                return method.outcome().guard(next, call -> {
                    trail.add("second");
                    return null;
                });
            }
        }
    }

    static class Stacked implements Runnable {
        @Override
        @Mark("a")
        @Second
        @Mark("b")
        @Door
        public void run() {}
    }

    @Test
    void topIsOutermostRepeatsAreGroupedAndGuardsLead() {
        assertTrail(Stacked.class, "door", "a", "b", "second");
    }

    static class OnlyRepeated implements Runnable {
        @Override
        @Mark("a")
        @Mark("b")
        public void run() {}
    }

    @Test
    void repeatsAloneAreFound() {
        assertTrail(OnlyRepeated.class, "a", "b");
    }

    interface Logs extends Runnable {
        @Override
        @Second
        void run();
    }

    @Mark("class")
    static class Layered implements Logs {
        @Override
        @Logged
        public void run() {}
    }

    @Test
    void classIsOutsideInheritedAndRulesAreOutsideBoth() {
        app(Layered.class)
                .withPropertyValues(
                        "decorators.rules[0].pointcut=execution(* run())", "decorators.rules[0].decorator=timed",
                        "decorators.rules[1].pointcut=execution(* run())", "decorators.rules[1].decorator=traced",
                        "decorators.rules[2].pointcut=execution(* run())", "decorators.rules[2].decorator=logged")
                .run(context -> {
                    context.getBean(Runnable.class).run();
                    assertThat(Trail.of(context).take()).containsExactly("class", "second");
                    assertThat(Endpoints.of(context)
                                    .decorators()
                                    .methods()
                                    .get(0)
                                    .decorators())
                            .extracting(use -> use.name() + " from " + use.source())
                            .containsExactly(
                                    "timed from rule",
                                    "traced from rule",
                                    "mark from class",
                                    "second from method",
                                    "logged from method");
                });
    }

    @Mark("far class")
    @Door("far door")
    abstract static class Far implements Runnable {
        @Override
        @Mark("far method")
        @Door("inherited door")
        public void run() {}
    }

    @Door("class door")
    static class Near extends Far {
        @Override
        @Mark("near")
        @Door("own door")
        public void run() {
            super.run();
        }
    }

    @Test
    void nearestPlaceWinsButEveryGuardRunsAndSuperRepeatsNothing() {
        assertTrail(Near.class, "far door", "class door", "inherited door", "own door", "near");
    }

    static class OnlyOnInterface implements Logs {
        @Override
        public void run() {}
    }

    @Test
    void findsAnnotationOnlyOnTheInterface() {
        assertTrail(OnlyOnInterface.class, "second");
    }

    interface Store<T> {
        @Mark("generic")
        T save(T item);
    }

    static class TextStore implements Store<String> {
        @Override
        @Second
        public String save(String item) {
            return item;
        }

        public String save(Integer overload) {
            return "";
        }
    }

    @Test
    @SuppressWarnings("unchecked")
    void findsAnnotationOnGenericMethodAndNeverDecoratesTheBridge() {
        app(TextStore.class).run(context -> {
            assertThat(context.getBean(Store.class).save("x")).isEqualTo("x");
            assertThat(Trail.of(context).take()).containsExactly("generic", "second");
            assertThat(Trail.of(context).decorated()).containsExactly("TextStore.save");
        });
    }

    @Retention(RUNTIME)
    @Mark("deep")
    @Mark("deeper")
    @interface Deep {}

    @Retention(RUNTIME)
    @Deep
    @Second
    @Mark
    @interface Audited {
        @AliasFor(annotation = Mark.class, attribute = "value")
        String label();
    }

    @Retention(RUNTIME)
    @Deep
    @Second
    @interface Nested {}

    static class Composed implements Runnable {
        @Override
        @Nested
        public void run() {}
    }

    static class Aliased implements Runnable {
        @Override
        @Audited(label = "aliased")
        public void run() {}
    }

    @Test
    void composedAnnotationsApplyInTheOrderWritten() {
        assertTrail(Composed.class, "deep", "deeper", "second");
    }

    @Test
    void aliasesReachTheDecorator() {
        app(Aliased.class).run(context -> {
            context.getBean(Runnable.class).run();
            assertThat(Trail.of(context).take()).endsWith("second", "aliased");
        });
    }

    static class Base {
        public void run() {}
    }

    @Mark
    @Door
    static class Whole extends Base implements Runnable, InitializingBean, SmartLifecycle {
        private boolean running;

        @Override
        public void afterPropertiesSet() {}

        @PostConstruct
        public void prepare() {}

        public void open() {}

        @Override
        public void start() {
            running = true;
        }

        @Override
        public void stop() {
            running = false;
        }

        @Override
        public boolean isRunning() {
            return running;
        }

        @Override
        public String toString() {
            return "whole";
        }
    }

    static class WholeConfiguration {
        @Bean(initMethod = "open")
        Whole whole() {
            return new Whole();
        }
    }

    @Test
    void classCoversInheritedMethodsButNotObjectsOrCallbacks() {
        app(WholeConfiguration.class).run(context -> {
            assertThat(context.getBean(Runnable.class)).hasToString("whole");
            assertThat(Trail.of(context).take()).isEmpty();
            context.getBean(Runnable.class).run();
            assertThat(Trail.of(context).take()).containsExactly("door", "mark");
        });
    }

    static class Placeholder implements Runnable {
        @Override
        @Mark("${shop.name} and ${shop.missing:default}")
        public void run() {}
    }

    @Test
    void resolvesPlaceholders() {
        app(Placeholder.class).withPropertyValues("shop.name=Chez Ada").run(context -> {
            context.getBean(Runnable.class).run();
            assertThat(Trail.of(context).take()).containsExactly("Chez Ada and default");
        });
        assertThat(WithApp.failureOf(app(Placeholder.class)))
                .contains("Placeholder.run", "${shop.name}", "Define the property");
    }
}
