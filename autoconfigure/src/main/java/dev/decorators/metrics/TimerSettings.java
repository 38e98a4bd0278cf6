package dev.decorators.metrics;

import dev.decorators.CannotDecorateException;
import dev.decorators.DecoratedMethod;
import dev.decorators.Outcome;
import io.micrometer.core.instrument.Clock;
import io.micrometer.core.instrument.LongTaskTimer;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The attributes of {@link Timed} that describe its meter, checked. */
final class TimerSettings {

    private final Timed annotation;
    private final String name;
    private final @Nullable String description;
    private final double @Nullable [] percentiles;
    private final Duration[] objectives;

    TimerSettings(Timed annotation) {
        if (annotation.extraTags().length % 2 != 0) {
            throw new CannotDecorateException(
                    "extraTags has an odd number of elements, " + Arrays.toString(annotation.extraTags()),
                    "Give a value after each key, as in {\"region\", \"eu\"}.");
        }
        if (!Arrays.stream(annotation.percentiles()).allMatch(percentile -> percentile >= 0 && percentile <= 1)) {
            throw new CannotDecorateException(
                    "percentiles is " + Arrays.toString(annotation.percentiles()),
                    "Give each from 0 to 1, as in 0.95.");
        }
        if (!Arrays.stream(annotation.serviceLevelObjectives()).allMatch(seconds -> seconds > 0)) {
            throw new CannotDecorateException(
                    "serviceLevelObjectives is " + Arrays.toString(annotation.serviceLevelObjectives()),
                    "Give each as a positive number of seconds.");
        }
        this.annotation = annotation;
        this.name = annotation.value().isBlank() ? "method.timed" : annotation.value();
        this.description = annotation.description().isEmpty() ? null : annotation.description();
        this.percentiles = annotation.percentiles().length == 0 ? null : annotation.percentiles();
        this.objectives = Arrays.stream(annotation.serviceLevelObjectives())
                .mapToObj(seconds -> Duration.ofNanos(Math.round(seconds * 1e9)))
                .toArray(Duration[]::new);
    }

    Outcome.Observer register(MeterRegistry registry, DecoratedMethod method) {
        return annotation.longTask() ? longTask(registry, method) : timer(registry, method);
    }

    private Outcome.Observer timer(MeterRegistry registry, DecoratedMethod method) {
        ByException<Timer> timers = new ByException<>(
                method,
                tags -> Timer.builder(name)
                        .description(description)
                        .tags(annotation.extraTags())
                        .tags(tags)
                        .publishPercentiles(percentiles)
                        .publishPercentileHistogram(annotation.histogram() ? Boolean.TRUE : null)
                        .serviceLevelObjectives(objectives)
                        .register(registry));
        Stopwatch stopwatch = new Stopwatch(registry.config().clock(), timers);
        return call -> {
            long start = stopwatch.clock.monotonicTime();
            return (value, failure) -> stopwatch.stop(start, failure);
        };
    }

    private Outcome.Observer longTask(MeterRegistry registry, DecoratedMethod method) {
        LongTaskTimer timer = LongTaskTimer.builder(name)
                .description(description)
                .tags(annotation.extraTags())
                .tags(ByException.tagsOf(method))
                .publishPercentiles(percentiles)
                .publishPercentileHistogram(annotation.histogram() ? Boolean.TRUE : null)
                .serviceLevelObjectives(objectives)
                .register(registry);
        return call -> {
            LongTaskTimer.Sample sample = timer.start();
            return (value, failure) -> sample.stop();
        };
    }

    /** One reference for both keeps what each call allocates at 24 bytes. */
    private record Stopwatch(Clock clock, ByException<Timer> timers) {

        void stop(long start, @Nullable Throwable failure) {
            timers.meter(failure).record(clock.monotonicTime() - start, TimeUnit.NANOSECONDS);
        }
    }
}
