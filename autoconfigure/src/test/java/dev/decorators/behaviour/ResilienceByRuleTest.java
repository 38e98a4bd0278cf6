package dev.decorators.behaviour;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.decorators.actuate.Endpoints;
import dev.decorators.observation.Spans;
import dev.decorators.resilience.Recovered;
import dev.decorators.resilience.Retried;
import dev.decorators.resilience.TimeLimitException;
import dev.decorators.resilience.TimeLimited;
import dev.decorators.support.InEveryMode;
import dev.decorators.support.WithApp;
import io.micrometer.observation.ObservationRegistry;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

/** Retry, time limit, fallback and observation under rules, switches, the endpoint and the report. */
class ResilienceByRuleTest extends InEveryMode {

    private static final Callable<String> HANGING = new CompletableFuture<String>()::get;

    private final Spans spans = new Spans();

    static class Bare {
        public String run(Callable<String> work) throws Exception {
            return work.call();
        }

        String spare(Callable<String> work, Exception failure) {
            return failure.getMessage();
        }
    }

    private ApplicationContextRunner ruled() {
        ApplicationContextRunner app = appWithAnyWoven(Bare.class)
                .withBean(ObservationRegistry.class, spans::registry)
                .withPropertyValues(
                        "limit=20ms",
                        "decorators.misuse=fail",
                        "decorators.rules[0].decorator=observed",
                        "decorators.rules[0].with.contextual-name=ruled",
                        "decorators.rules[1].decorator=recovered",
                        "decorators.rules[1].with.value=spare",
                        "decorators.rules[2].decorator=retried",
                        "decorators.rules[2].with.on=" + TimeLimitException.class.getName(),
                        "decorators.rules[2].with.delay=0",
                        "decorators.rules[2].with.max-delay=1s",
                        "decorators.rules[3].decorator=time-limited",
                        "decorators.rules[3].with.value=${limit}");
        for (int rule = 0; rule < 4; rule++) {
            app = app.withPropertyValues(
                    "decorators.rules[" + rule + "].pointcut=execution(* *..ResilienceByRuleTest.Bare.run(..))");
        }
        return app;
    }

    @Test
    void rulesGiveTheStackAndOnlyTheObservationCanBePaused() {
        ruled().run(context -> {
            assertThat(context.getBean(Bare.class).run(HANGING)).isEqualTo("Bare.run did not finish within 20ms");
            assertThat(logs.of(Bare.class)).hasSize(2);
            for (String name : List.of("recovered", "retried", "time-limited")) {
                assertThatThrownBy(() -> Endpoints.of(context).change(name, "true", null, null))
                        .hasMessageContaining("cannot be paused");
            }
            Endpoints.of(context).change("observed", "true", null, null);
            context.getBean(Bare.class).run(() -> "unseen");
            assertThat(spans.tree(1)).containsExactly("root > ruled");
        });
    }

    @Test
    void onlyItsOwnSwitchRemovesAnEssentialOne() {
        ruled().withPropertyValues("decorators.enabled=false", "decorators.recovered.enabled=false")
                .run(context -> assertThatThrownBy(
                                () -> context.getBean(Bare.class).run(HANGING))
                        .isInstanceOf(TimeLimitException.class));
        assertThat(logs.of(Bare.class)).hasSize(2);
        assertThat(spans.ended()).isEmpty();
    }

    static class Mistaken {
        @Retried(attempts = -1)
        public void negative() {}

        @TimeLimited("2")
        public void unitless() {}

        @Recovered("absent")
        public void alone() {}
    }

    @Test
    void badAttributesStopTheStartTogether() {
        assertThat(WithApp.failureOf(app(Mistaken.class)))
                .contains("Give 1 or more", "\"2ms\" or \"2s\"", "Declare absent()");
    }
}
