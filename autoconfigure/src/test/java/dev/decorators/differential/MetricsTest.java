package dev.decorators.differential;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.decorators.metrics.Timed;
import dev.decorators.support.InEveryMode;
import io.micrometer.common.annotation.ValueResolver;
import io.micrometer.core.aop.MeterTag;
import io.micrometer.core.aop.MeterTagAnnotationHandler;
import io.micrometer.core.aop.TimedAspect;
import io.micrometer.core.instrument.LongTaskTimer;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MockClock;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import io.micrometer.core.instrument.config.MeterFilter;
import io.micrometer.core.instrument.simple.SimpleConfig;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.expression.spel.standard.SpelExpressionParser;

/** Micrometer's aspect and {@code @Timed} leave the same meters. */
class MetricsTest extends InEveryMode {

    public record Table(int guests) {}

    public static class Loud implements ValueResolver {
        @Override
        public String resolve(Object value) {
            return value + "!";
        }
    }

    public interface Oven {
        void plain(Runnable work);

        void named();

        void spread(Runnable work);

        CompletableFuture<String> slow(CompletableFuture<String> result);

        CompletableFuture<String> later(Supplier<CompletableFuture<String>> result);

        void tagged(String dish, Table table);

        Table result();

        void overriding(String method);
    }

    static class Theirs implements Oven {
        @Override
        @io.micrometer.core.annotation.Timed
        public void plain(Runnable work) {
            work.run();
        }

        @Override
        @io.micrometer.core.annotation.Timed(
                value = "named",
                description = "Heat",
                extraTags = {"rack", "top", "method", "ignored"})
        public void named() {}

        @Override
        @io.micrometer.core.annotation.Timed(
                percentiles = 0.5,
                serviceLevelObjectives = {0.25, 2},
                histogram = true)
        public void spread(Runnable work) {
            work.run();
        }

        @Override
        @io.micrometer.core.annotation.Timed(value = "slow", longTask = true)
        public CompletableFuture<String> slow(CompletableFuture<String> result) {
            return result;
        }

        @Override
        @io.micrometer.core.annotation.Timed
        public CompletableFuture<String> later(Supplier<CompletableFuture<String>> result) {
            return result.get();
        }

        @Override
        @io.micrometer.core.annotation.Timed("tagged")
        public void tagged(
                @MeterTag("dish") String dish,
                @MeterTag(key = "size", expression = "guests") @MeterTag(key = "loud", resolver = Loud.class)
                        Table table) {}

        @Override
        @io.micrometer.core.annotation.Timed("result")
        @MeterTag(key = "seats", expression = "guests")
        public Table result() {
            return new Table(4);
        }

        @Override
        @io.micrometer.core.annotation.Timed("overridden")
        public void overriding(@MeterTag("method") String method) {}
    }

    static class Ours implements Oven {
        @Override
        @Timed
        public void plain(Runnable work) {
            work.run();
        }

        @Override
        @Timed(
                value = "named",
                description = "Heat",
                extraTags = {"rack", "top", "method", "ignored"})
        public void named() {}

        @Override
        @Timed(
                percentiles = 0.5,
                serviceLevelObjectives = {0.25, 2},
                histogram = true)
        public void spread(Runnable work) {
            work.run();
        }

        @Override
        @Timed(value = "slow", longTask = true)
        public CompletableFuture<String> slow(CompletableFuture<String> result) {
            return result;
        }

        @Override
        @Timed
        public CompletableFuture<String> later(Supplier<CompletableFuture<String>> result) {
            return result.get();
        }

        @Override
        @Timed("tagged")
        public void tagged(
                @MeterTag("dish") String dish,
                @MeterTag(key = "size", expression = "guests") @MeterTag(key = "loud", resolver = Loud.class)
                        Table table) {}

        @Override
        @Timed("result")
        @MeterTag(key = "seats", expression = "guests")
        public Table result() {
            return new Table(4);
        }

        @Override
        @Timed("overridden")
        public void overriding(@MeterTag("method") String method) {}
    }

    static class TheirHeir extends Theirs {}

    static class OurHeir extends Ours {}

    /** One side's application. Its registry is a composite, as Boot's is once there are two monitoring systems. */
    private record Side(Oven oven, CompositeMeterRegistry registry, MockClock clock) {

        void bake(int seconds) {
            oven.plain(() -> clock.addSeconds(seconds));
        }

        List<String> meters() {
            return metersOf(registry);
        }
    }

    private static List<String> metersOf(MeterRegistry registry) {
        return registry.getMeters().stream().map(MetricsTest::describe).sorted().toList();
    }

    /** Without the {@code class} tag, whose value is what tells the sides apart. */
    private static String describe(Meter meter) {
        Meter.Id id = meter.getId();
        String tags = id.getTags().stream()
                .filter(tag -> !tag.getKey().equals("class"))
                .map(tag -> " " + tag.getKey() + "=" + tag.getValue())
                .collect(Collectors.joining());
        String values = meter instanceof Timer timer
                ? timer.count() + " in " + timer.totalTime(TimeUnit.SECONDS)
                : meter instanceof LongTaskTimer running
                        ? running.activeTasks() + " running"
                        : meter.measure().iterator().next().getValue() + "";
        return id.getName() + tags + ": " + values
                + (id.getDescription() == null ? "" : " (" + id.getDescription() + ")");
    }

    private void run(Class<? extends Oven> type, Consumer<Side> scenario) {
        MockClock clock = new MockClock();
        CompositeMeterRegistry registry =
                new CompositeMeterRegistry(clock).add(new SimpleMeterRegistry(SimpleConfig.DEFAULT, clock));
        TimedAspect aspect = new TimedAspect(registry);
        aspect.setMeterTagAnnotationHandler(new MeterTagAnnotationHandler(
                wanted -> new Loud(),
                wanted -> (text, root) ->
                        new SpelExpressionParser().parseExpression(text).getValue(root, String.class)));
        appWithAnyWoven(type, Loud.class)
                .withPropertyValues("decorators.timed.eager=false", "decorators.misuse=fail")
                .withBean(MeterRegistry.class, () -> registry)
                .withBean(TimedAspect.class, () -> aspect)
                .run(context -> scenario.accept(new Side(context.getBean(Oven.class), registry, clock)));
    }

    private static void fail(Runnable call) {
        assertThat(catchThrowable(call::run)).isNotNull();
    }

    private static void raise(RuntimeException failure) {
        throw failure;
    }

    private record Scenario(String name, Consumer<Side> steps, List<String> meters) {
        @Override
        public String toString() {
            return name;
        }
    }

    private static Scenario scenario(String name, Consumer<Side> steps, String... meters) {
        return new Scenario(name, steps, List.of(meters));
    }

    static Stream<Scenario> calls() {
        String plain = "method.timed exception=%s method=plain: 1 in %s";
        return Stream.of(
                scenario("no call", side -> {}),
                scenario("a call", side -> side.bake(2), plain.formatted("none", 2.0)),
                scenario(
                        "a failure",
                        side -> fail(() -> side.oven.plain(() -> raise(new IllegalStateException(new IOException())))),
                        plain.formatted("IllegalStateException", 0.0)),
                scenario(
                        "an error",
                        side -> fail(() -> side.oven.plain(() -> {
                            throw new StackOverflowError();
                        })),
                        plain.formatted("StackOverflowError", 0.0)),
                scenario(
                        "name, description and tags",
                        side -> side.oven.named(),
                        "named exception=none method=named rack=top: 1 in 0.0 (Heat)"),
                scenario(
                        "percentiles and buckets",
                        side -> side.oven.spread(() -> side.clock.addSeconds(1)),
                        "method.timed exception=none method=spread: 1 in 1.0"),
                scenario(
                        "a long task that runs",
                        side -> side.oven.slow(new CompletableFuture<>()),
                        "slow method=slow: 1 running"),
                scenario(
                        "a long task that failed",
                        side -> side.oven.slow(CompletableFuture.failedFuture(new IOException())),
                        "slow method=slow: 0 running"),
                scenario(
                        "tags from arguments",
                        side -> side.oven.tagged("soup", new Table(2)),
                        "tagged dish=soup exception=none loud=Table[guests=2]! method=tagged size=2: 1 in 0.0"),
                scenario(
                        "a null argument",
                        side -> side.oven.tagged(null, new Table(2)),
                        "tagged dish= exception=none loud=Table[guests=2]! method=tagged size=2: 1 in 0.0"),
                scenario(
                        "a tag from the result",
                        side -> side.oven.result(),
                        "result exception=none method=result seats=4: 1 in 0.0"),
                scenario(
                        "a tag that replaces ours",
                        side -> side.oven.overriding("card"),
                        "overridden exception=none method=card: 1 in 0.0"));
    }

    static Stream<Scenario> futures() {
        String later = "method.timed exception=%s method=later: 1 in %s";
        return Stream.of(
                scenario("a future that is pending", side -> side.oven.later(CompletableFuture::new)),
                scenario(
                        "a future that completes",
                        side -> {
                            CompletableFuture<String> result = new CompletableFuture<>();
                            side.oven.later(() -> result);
                            side.clock.addSeconds(3);
                            result.complete("done");
                        },
                        later.formatted("none", 3.0)),
                scenario(
                        "a dependent future that fails",
                        side -> side.oven.later(() -> CompletableFuture.<String>failedFuture(new IOException())
                                .thenApply(String::trim)),
                        later.formatted("IOException", 0.0)),
                scenario("null for a future", side -> side.oven.later(() -> null), later.formatted("none", 0.0)),
                scenario(
                        "a throw for a future",
                        side -> fail(() -> side.oven.later(() -> {
                            throw new IllegalStateException();
                        })),
                        later.formatted("IllegalStateException", 0.0)));
    }

    static Stream<Scenario> registries() {
        String once = "method.timed exception=none method=plain: 1 in 1.0";
        return Stream.of(
                between("clear", side -> side.registry.clear(), once),
                between(
                        "remove",
                        side -> side.registry.remove(
                                side.registry.get("method.timed").meter()),
                        once),
                between(
                        "remove another",
                        side -> side.registry.remove(side.registry.counter("other")),
                        "method.timed exception=none method=plain: 2 in 6.0"),
                between("deny after clear", side -> {
                    side.registry.clear();
                    side.registry.config().meterFilter(MeterFilter.deny());
                }),
                between(
                        "common tags after clear",
                        side -> {
                            side.registry.clear();
                            side.registry.config().commonTags("zone", "eu");
                        },
                        "method.timed exception=none method=plain zone=eu: 1 in 1.0"),
                between(
                        "a registry that comes late",
                        side -> {
                            List.copyOf(side.registry.getRegistries()).forEach(side.registry::remove);
                            side.registry.add(new SimpleMeterRegistry());
                        },
                        once),
                scenario(
                        "clear a failure's timer and a long task's",
                        side -> {
                            for (int round = 0; round < 2; round++) {
                                side.registry.clear();
                                fail(() -> side.oven.plain(() -> raise(new IllegalStateException())));
                                side.oven.slow(new CompletableFuture<>());
                            }
                        },
                        "method.timed exception=IllegalStateException method=plain: 1 in 0.0",
                        "slow method=slow: 1 running"),
                scenario(
                        "a filter that changes its mind",
                        side -> {
                            AtomicBoolean off = new AtomicBoolean(true);
                            side.registry.config().meterFilter(MeterFilter.deny(id -> off.get()));
                            side.bake(5);
                            off.set(false);
                            side.bake(1);
                        },
                        once),
                scenario("a filter that throws", side -> {
                    side.registry.config().meterFilter(MeterFilter.deny(id -> {
                        throw new IllegalStateException();
                    }));
                    side.bake(1);
                }));
    }

    private static Scenario between(String name, Consumer<Side> change, String... meters) {
        return scenario(
                name,
                side -> {
                    side.bake(5);
                    change.accept(side);
                    side.bake(1);
                },
                meters);
    }

    @Test
    void callsLeaveTheSameMeters() {
        compare(Stream.concat(calls(), futures()).toList());
    }

    @ParameterizedTest
    @MethodSource("registries")
    void changesToTheRegistryHaveTheSameEffect(Scenario scenario) {
        compare(List.of(scenario));
    }

    private void compare(List<Scenario> scenarios) {
        Map<Scenario, List<String>> theirs = metersLeftBy(Theirs.class, scenarios);
        metersLeftBy(Ours.class, scenarios)
                .forEach((scenario, ours) -> assertThat(ours)
                        .as(scenario.name)
                        .isEqualTo(theirs.get(scenario))
                        .filteredOn(meter -> !meter.matches("method.timed.(histogram|percentile) .*"))
                        .isEqualTo(scenario.meters));
    }

    private Map<Scenario, List<String>> metersLeftBy(Class<? extends Oven> type, List<Scenario> scenarios) {
        Map<Scenario, List<String>> left = new LinkedHashMap<>();
        run(
                type,
                side -> scenarios.forEach(scenario -> {
                    scenario.steps.accept(side);
                    left.put(scenario, side.meters());
                    side.registry.clear();
                }));
        return left;
    }

    @Test
    void failedFutureIsTaggedWithItsFailureWhereTheAspectNamesTheCause() {
        Consumer<Side> failing = side ->
                side.oven.later(() -> CompletableFuture.failedFuture(new IllegalStateException(new IOException())));
        run(
                Theirs.class,
                failing.andThen(side -> assertThat(side.meters().get(0)).contains("=IOException")));
        run(Ours.class, failing.andThen(side -> assertThat(side.meters().get(0)).contains("=IllegalStateException")));
    }

    @Test
    void inheritedMethodIsTaggedWithTheBeansClassWhereTheAspectNamesTheDeclaringType() {
        Function<Side, String> tag = side -> {
            side.bake(1);
            return side.registry.get("method.timed").meter().getId().getTag("class");
        };
        run(TheirHeir.class, side -> assertThat(tag.apply(side)).isIn(Theirs.class.getName(), Oven.class.getName()));
        run(OurHeir.class, side -> assertThat(tag.apply(side)).isEqualTo(OurHeir.class.getName()));
    }
}
