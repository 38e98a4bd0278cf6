package dev.decorators.differential;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.decorators.observation.Observed;
import dev.decorators.support.InEveryMode;
import io.micrometer.common.KeyValues;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.observation.DefaultMeterObservationHandler;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationHandler;
import io.micrometer.observation.ObservationRegistry;
import io.micrometer.observation.ObservationView;
import io.micrometer.observation.annotation.ObservationKeyValue;
import io.micrometer.observation.aop.Cardinality;
import io.micrometer.observation.aop.ObservationKeyValueAnnotationHandler;
import io.micrometer.observation.aop.ObservedAspect;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.expression.spel.standard.SpelExpressionParser;
import reactor.core.publisher.Mono;

/** Handlers hear the same from Micrometer's aspect and from {@code @Observed}. */
class ObservationTest extends InEveryMode {

    public record Table(int guests) {}

    public interface Oven {
        void plain(Runnable work);

        void named();

        CompletableFuture<String> later(CompletableFuture<String> result);

        Table tagged(String dish, long order);

        Mono<String> mono(Mono<String> result);
    }

    static class Theirs implements Oven {
        @Override
        @io.micrometer.observation.annotation.Observed
        public void plain(Runnable work) {
            work.run();
        }

        @Override
        @io.micrometer.observation.annotation.Observed(
                name = "named",
                contextualName = "heating",
                lowCardinalityKeyValues = {"rack", "top", "method", "fan"})
        public void named() {}

        @Override
        @io.micrometer.observation.annotation.Observed
        public CompletableFuture<String> later(CompletableFuture<String> result) {
            return result;
        }

        @Override
        @io.micrometer.observation.annotation.Observed
        @ObservationKeyValue(key = "seats", expression = "guests")
        public Table tagged(
                @ObservationKeyValue(key = "dish", cardinality = Cardinality.LOW) String dish,
                @ObservationKeyValue("order") long order) {
            return new Table(4);
        }

        @Override
        @io.micrometer.observation.annotation.Observed
        public Mono<String> mono(Mono<String> result) {
            return result;
        }
    }

    static class Ours implements Oven {
        @Override
        @Observed
        public void plain(Runnable work) {
            work.run();
        }

        @Override
        @Observed(
                name = "named",
                contextualName = "heating",
                lowCardinalityKeyValues = {"rack", "top", "method", "fan"})
        public void named() {}

        @Override
        @Observed
        public CompletableFuture<String> later(CompletableFuture<String> result) {
            return result;
        }

        @Override
        @Observed
        @ObservationKeyValue(key = "seats", expression = "guests")
        public Table tagged(
                @ObservationKeyValue(key = "dish", cardinality = Cardinality.LOW) String dish,
                @ObservationKeyValue("order") long order) {
            return new Table(4);
        }

        @Override
        @Observed
        public Mono<String> mono(Mono<String> result) {
            return result;
        }
    }

    static class TheirHeir extends Theirs {}

    static class OurHeir extends Ours {}

    private record Side(Oven oven, ObservationRegistry registry) {}

    private record Hearing(List<String> heard) implements ObservationHandler<Observation.Context> {
        @Override
        public boolean supportsContext(Observation.Context context) {
            return true;
        }

        @Override
        public void onStart(Observation.Context context) {
            heard.add("start " + context.getName() + " " + context.getLowCardinalityKeyValues());
        }

        @Override
        public void onStop(Observation.Context context) {
            ObservationView parent = context.getParentObservation();
            heard.add("stop " + context.getContextualName() + " low" + context.getLowCardinalityKeyValues() + " high"
                    + context.getHighCardinalityKeyValues() + " error=" + context.getError() + " parent="
                    + (parent == null ? null : parent.getContextView().getName()));
        }
    }

    /** What the handlers heard, with the side's name taken out. Behind a JDK proxy, the aspect names the interface. */
    private String heard(Class<? extends Oven> type, Consumer<Side> steps) {
        List<String> heard = new ArrayList<>();
        MeterRegistry meters = new SimpleMeterRegistry();
        ObservationRegistry registry = ObservationRegistry.create();
        registry.observationConfig()
                .observationHandler(new Hearing(heard))
                .observationHandler(new DefaultMeterObservationHandler(meters));
        ObservedAspect aspect = new ObservedAspect(registry);
        aspect.setObservationKeyValueAnnotationHandler(new ObservationKeyValueAnnotationHandler(
                wanted -> null,
                wanted -> (text, root) ->
                        new SpelExpressionParser().parseExpression(text).getValue(root, String.class)));
        appWithAnyWoven(type)
                .withBean(ObservationRegistry.class, () -> registry)
                .withBean(ObservedAspect.class, () -> aspect)
                .run(context -> steps.accept(new Side(context.getBean(Oven.class), registry)));
        assertThat(registry.getCurrentObservation()).isNull();
        meters.getMeters().stream()
                .map(meter -> meter.getId().getName() + meter.getId().getTags())
                .sorted()
                .forEach(heard::add);
        return String.join("\n", heard).replaceAll("(Theirs|Ours|Oven)\\b", "Side");
    }

    private static Arguments scenario(String name, String expected, Consumer<Side> steps) {
        return Arguments.argumentSet(name, expected, steps);
    }

    static Stream<Arguments> scenarios() {
        return Stream.of(
                scenario("default names", "stop Side#plain", side -> side.oven.plain(() -> {})),
                scenario("given names", "stop heating", side -> side.oven.named()),
                scenario(
                        "a failure",
                        "tag(error=IllegalStateException)",
                        side -> assertThatThrownBy(() -> side.oven.plain(() -> {
                                    throw new IllegalStateException();
                                }))
                                .isInstanceOf(IllegalStateException.class)),
                scenario("a child", "parent=method.observed", side -> side.oven.plain(side.oven::named)),
                scenario(
                        "a future that is pending",
                        "start method.observed",
                        side -> side.oven.later(new CompletableFuture<>())),
                scenario(
                        "a future that fails",
                        "error=java.io.IOException",
                        side -> side.oven.later(CompletableFuture.failedFuture(new IOException()))),
                scenario("null for a future", "stop Side#later", side -> side.oven.later(null)),
                scenario(
                        "keys from arguments and the result",
                        "high[keyValue(order=7),keyValue(seats=4)]",
                        side -> side.oven.tagged("soup", 7)),
                scenario("a key from null", "keyValue(dish=", side -> side.oven.tagged(null, 7)),
                scenario(
                        "a key that the method adds",
                        "tag(shelf=top)",
                        side -> side.oven.plain(
                                () -> side.registry.getCurrentObservation().lowCardinalityKeyValue("shelf", "top"))),
                scenario("a predicate", "stop heating", side -> {
                    side.registry.observationConfig().observationPredicate((name, context) -> name.equals("named"));
                    side.oven.plain(side.oven::named);
                }),
                scenario("a filter", "tag(was=plain)", side -> {
                    side.registry
                            .observationConfig()
                            .observationFilter(context -> context.addLowCardinalityKeyValues(KeyValues.of(
                                            "was",
                                            context.getLowCardinalityKeyValue("method")
                                                    .getValue()))
                                    .removeLowCardinalityKeyValues("method", "class"));
                    side.oven.plain(() -> {});
                }));
    }

    @ParameterizedTest
    @MethodSource("scenarios")
    void handlersHearTheSame(String expected, Consumer<Side> steps) {
        assertThat(heard(Ours.class, steps))
                .isEqualTo(heard(Theirs.class, steps))
                .contains(expected);
    }

    @Test
    void inheritedMethodIsNamedAfterItsDeclaringClass() {
        Consumer<Side> steps = side -> side.oven.plain(() -> {});
        assertThat(heard(OurHeir.class, steps))
                .isEqualTo(heard(TheirHeir.class, steps))
                .doesNotContain("Heir");
    }

    @Test
    void onlyOursLastsUntilAMonoEnds() {
        Consumer<Side> steps = side ->
                side.oven.mono(Mono.error(new IOException())).onErrorComplete().block();
        assertThat(heard(Theirs.class, steps)).contains("error=null");
        assertThat(heard(Ours.class, steps)).contains("error=java.io.IOException");
    }

    @Test
    void onlyOursTellsADependentFuturesFailureWithoutItsWrapper() {
        Consumer<Side> steps = side -> side.oven.later(
                CompletableFuture.<String>failedFuture(new IOException()).thenApply(String::trim));
        assertThat(heard(Theirs.class, steps)).contains("tag(error=CompletionException)");
        assertThat(heard(Ours.class, steps)).contains("tag(error=IOException)");
    }

    @Test
    void onlyTheirsHasTheAspectsContext() {
        Consumer<Side> steps = side -> {
            side.registry
                    .observationConfig()
                    .observationPredicate((name, context) -> context instanceof ObservedAspect.ObservedAspectContext);
            side.oven.named();
        };
        assertThat(heard(Theirs.class, steps)).contains("stop heating");
        assertThat(heard(Ours.class, steps)).isEmpty();
    }
}
