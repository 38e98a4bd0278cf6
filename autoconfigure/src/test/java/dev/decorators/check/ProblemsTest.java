package dev.decorators.check;

import static java.lang.annotation.RetentionPolicy.RUNTIME;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.decorators.DecoratedBy;
import dev.decorators.DecoratedMethod;
import dev.decorators.Decorator;
import dev.decorators.Invoker;
import dev.decorators.autoconfigure.DecoratorsAutoConfiguration;
import dev.decorators.cache.Memoized;
import dev.decorators.concurrency.Locked;
import dev.decorators.logging.Quietly;
import dev.decorators.metrics.Profiled;
import dev.decorators.metrics.Timed;
import dev.decorators.problem.ProblemsException;
import dev.decorators.support.Database;
import dev.decorators.support.Door;
import dev.decorators.support.Mark;
import dev.decorators.support.Mode;
import dev.decorators.support.Trail;
import dev.decorators.support.WithApp;
import dev.decorators.transaction.Transacted;
import io.micrometer.core.aop.TimedAspect;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import jakarta.annotation.PostConstruct;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.lang.annotation.Retention;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.PriorityOrdered;
import org.springframework.web.bind.annotation.GetMapping;
import reactor.core.publisher.ConnectableFlux;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

class ProblemsTest extends WithApp {

    static class Hidden {
        @Door
        private void hidden() {}

        @Door
        static void shared() {}

        @Door
        public final void fixed() {}
    }

    @Door
    static final class Closed {
        public void run() {}
    }

    record Value(int amount) {
        @Door
        public void run() {}
    }

    @Test
    void reportsEveryUnreachableGuardTogetherEvenWhenMisuseIsIgnored() {
        assertThat(failureOf(app(Hidden.class, Closed.class)
                        .withBean(Value.class, () -> new Value(1))
                        .withPropertyValues("decorators.misuse=ignore")))
                .contains(
                        "@Door on Hidden.hidden cannot run, because the method is private. Make it non-private, or set decorators.mode=weaving.",
                        "Hidden.shared cannot run, because the method is static",
                        "Hidden.fixed cannot run, because the method is final",
                        "Closed.run cannot run, because the class is final",
                        "Value.run cannot run, because the class is a record");
    }

    static final class Harmless {
        @Mark
        public void one() {}

        @Mark
        private void two() {}
    }

    @Test
    void otherDecoratorsFollowTheMisuseSwitch() {
        app(Harmless.class)
                .withPropertyValues("decorators.misuse=ignore")
                .run(context -> assertThat(context).hasNotFailed());
        app(Harmless.class)
                .withPropertyValues("decorators.misuse=fail", "decorators.mark.enabled=false")
                .run(context -> assertThat(context).hasNotFailed());
        assertThat(logs.warnings()).isEmpty();
        app(Harmless.class).run(context -> assertThat(context).hasSingleBean(Harmless.class));
        assertThat(logs.warnings()).singleElement().asString().contains("Harmless.one", "Harmless.two");
        assertThat(failureOf(app(Harmless.class).withPropertyValues("decorators.misuse=FAIL")))
                .contains("Harmless.one");
    }

    static class WithFinal implements Runnable {
        private final String name = String.valueOf("field");

        @Override
        @Mark
        public void run() {}

        public final String name() {
            return name;
        }
    }

    @Test
    void finalMethodIsProblemOnlyUnderClassProxy() {
        assertThat(failureOf(app(WithFinal.class).withPropertyValues("decorators.misuse=fail")))
                .contains("WithFinal.name is final", "empty fields");
        Mode.INTERFACE_PROXY
                .app(WithFinal.class)
                .withPropertyValues("decorators.misuse=fail")
                .run(context -> assertThat(context).hasNotFailed());
    }

    static final class FinalBehindInterface implements Runnable {
        @Override
        @Door
        public void run() {}
    }

    @Test
    void finalClassWorksBehindInterfaceProxy() {
        Mode.INTERFACE_PROXY.app(FinalBehindInterface.class).run(context -> {
            context.getBean(Runnable.class).run();
            assertThat(Trail.of(context).take()).containsExactly("door");
        });
    }

    static class Ledger {
        @Transacted
        public void book() {}
    }

    static class Early {
        @Bean
        static EarlyProcessor processor(Ledger ledger) {
            return new EarlyProcessor();
        }
    }

    static class EarlyProcessor implements BeanPostProcessor, PriorityOrdered {
        @Override
        public int getOrder() {
            return 0;
        }
    }

    @Test
    void beanThatPostProcessorNeedsStopsTheStart() {
        assertThat(failureOf(app(Database.class, Ledger.class, Early.class)))
                .contains("@Transacted on Ledger.book", "too early", "@Lazy");
    }

    static class Lifecycle {
        @PostConstruct
        @Transacted
        public void seed() {}
    }

    @Test
    void decoratorOnLifecycleMethodStopsTheStart() {
        assertThat(failureOf(app(Database.class, Lifecycle.class))).contains("Lifecycle.seed", "past its proxy");
    }

    @Door
    static class PrivateRoute {
        @GetMapping("/admin")
        private String admin() {
            return "secret";
        }
    }

    @Test
    void privateRouteInGuardedClassStopsTheStart() {
        assertThat(failureOf(app(PrivateRoute.class))).contains("PrivateRoute.admin", "private");
    }

    @Lazy
    static class Sleeper {
        Sleeper(Trail trail) {
            trail.add("created");
        }

        @Timed(logAbove = "${limit}")
        public void run() {}
    }

    @Test
    void lazyBeanIsCheckedWithoutBeingCreated() {
        assertThat(failureOf(app(Sleeper.class).withPropertyValues("limit=soon")))
                .contains("Sleeper.run", "soon");
        app(Sleeper.class)
                .withPropertyValues("limit=1s")
                .run(context -> assertThat(Trail.of(context).take()).isEmpty());
    }

    static class LateSurprise {
        @Bean
        @Lazy
        Object surprise() {
            return new Closed();
        }
    }

    @Test
    void beanOfUnforeseenClassFailsEachTimeItIsAskedFor() {
        app(LateSurprise.class).run(context -> {
            assertThatThrownBy(() -> context.getBean("surprise")).hasMessageContaining("Closed.run");
            assertThatThrownBy(() -> context.getBean("surprise")).hasMessageContaining("Closed.run");
        });
    }

    @Retention(RUNTIME)
    @DecoratedBy(value = Namesake.Impl.class, name = "mark")
    @interface Namesake {
        class Impl implements Decorator<Namesake> {
            @Override
            public Invoker decorate(Namesake annotation, DecoratedMethod method, Invoker next) {
                throw new ArithmeticException("bad attribute");
            }
        }
    }

    static class Clash {
        @Mark
        @Namesake
        public void run() {}
    }

    @Test
    void namesakesAndThrowingDecoratorsStopTheStart() {
        assertThat(failureOf(app(Clash.class)))
                .contains("Mark", "Namesake", "the same name, 'mark'")
                .contains("@Namesake on Clash.run cannot run", "bad attribute");
    }

    static class Imported {
        @io.micrometer.core.annotation.Timed
        public void run() {}
    }

    @Test
    void pointsOutMicrometersTimedUnlessItsAspectIsThere() {
        ApplicationContextRunner strict = app(Imported.class).withPropertyValues("decorators.misuse=fail");
        assertThat(failureOf(strict)).contains("Imported.run", "dev.decorators.metrics.Timed");
        strict.withBean(TimedAspect.class, () -> new TimedAspect(new SimpleMeterRegistry()))
                .run(context -> assertThat(context).hasNotFailed());
    }

    @Transacted
    static class WrongOrder {
        @Quietly
        public void swallow() {}

        @Locked
        public void lock() {}

        @Locked
        @Quietly
        @Transacted
        public void right() {}
    }

    @Test
    void ordersThatLoseDataAreReported() {
        assertThat(failureOf(app(Database.class, WrongOrder.class).withPropertyValues("decorators.misuse=fail")))
                .contains(
                        "@Quietly on WrongOrder.swallow is inside @Transacted",
                        "@Locked on WrongOrder.lock is inside @Transacted")
                .doesNotContain("WrongOrder.right");
    }

    static class CannotHonour {
        @Locked
        public Flux<String> locked() {
            return Flux.empty();
        }

        @Memoized
        public Flux<String> memoized() {
            return Flux.empty();
        }

        @Timed
        public ConnectableFlux<String> foreign() {
            return null;
        }

        @Profiled
        public Mono<String> profiled() {
            return Mono.empty();
        }
    }

    @Test
    void whatCannotBeHonouredOnLaterResultIsProblem() {
        assertThat(failureOf(app(CannotHonour.class, SimpleMeterRegistry.class)))
                .contains(
                        "@Locked on CannotHonour.locked",
                        "@Memoized on CannotHonour.memoized",
                        "ConnectableFlux",
                        "@Profiled on CannotHonour.profiled");
    }

    @Test
    void weavingWithoutWeaverGivesTheFlag() {
        assertThat(failureOf(Mode.WEAVING.app(WithFinal.class)))
                .containsPattern("-javaagent:\\S*aspectjweaver\\S*\\.jar");
    }

    @Test
    void bootPrintsDescriptionAndAction() {
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        PrintStream out = System.out;
        System.setOut(new PrintStream(printed));
        try {
            assertThatThrownBy(() -> new SpringApplicationBuilder(
                                    Trail.class, Closed.class, DecoratorsAutoConfiguration.class)
                            .web(WebApplicationType.NONE)
                            .run())
                    .isInstanceOf(ProblemsException.class);
        } finally {
            System.setOut(out);
        }
        assertThat(printed.toString())
                .containsSubsequence("FAILED TO START", "Description:", "Closed.run", "Action:", "can be extended");
    }
}
