package dev.decorators.metrics;

import dev.decorators.CannotDecorateException;
import dev.decorators.DecoratedMethod;
import dev.decorators.Outcome;
import dev.decorators.rendering.ValueTags;
import io.micrometer.core.instrument.Clock;
import io.micrometer.core.instrument.LongTaskTimer;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tag;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The attributes of {@link Timed} that describe its meter, checked. */
final class TimerSettings {

    private final Timed annotation;
    private final boolean eager;
    private final String name;
    private final @Nullable String description;
    private final double @Nullable [] percentiles;
    private final Duration[] objectives;

    TimerSettings(Timed annotation, boolean eager) {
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
        this.eager = eager;
        this.name = annotation.value().isBlank() ? "method.timed" : annotation.value();
        this.description = annotation.description().isEmpty() ? null : annotation.description();
        this.percentiles = annotation.percentiles().length == 0 ? null : annotation.percentiles();
        this.objectives = Arrays.stream(annotation.serviceLevelObjectives())
                .mapToObj(seconds -> Duration.ofNanos(Math.round(seconds * 1e9)))
                .toArray(Duration[]::new);
    }

    Outcome.Observer register(Meters meters, DecoratedMethod method, ValueTags tags) {
        if (annotation.longTask()) {
            return longTask(meters, method);
        }
        return tags.isEmpty() ? timer(meters, method) : taggedTimer(meters, method, tags);
    }

    /** Its tags are known only from a call, so the registry is asked each time. */
    private Outcome.Observer taggedTimer(Meters meters, DecoratedMethod method, ValueTags valueTags) {
        Clock clock = meters.registry().config().clock();
        Tags own = ByException.tagsOf(method);
        return call -> {
            ValueTags.OfCall values = valueTags.forCall(call);
            List<ValueTags.Tag> ofArguments = values.ofArguments();
            long start = clock.monotonicTime();
            return (value, failure) -> {
                long nanos = clock.monotonicTime() - start;
                Tags tags = own.and("exception", ByException.nameOf(failure))
                        .and(tagsOf(ofArguments))
                        .and(tagsOf(values.ofResult(value)));
                meters.find(registry -> timer(registry, tags)).record(nanos, TimeUnit.NANOSECONDS);
            };
        };
    }

    private static List<Tag> tagsOf(List<ValueTags.Tag> tags) {
        return tags.stream().map(tag -> Tag.of(tag.key(), tag.value())).toList();
    }

    private Outcome.Observer timer(Meters meters, DecoratedMethod method) {
        ByException<Timer> timers = ByException.of(meters, method, this::timer);
        if (eager) {
            timers.success().announce();
        }
        Stopwatch stopwatch = new Stopwatch(meters.registry().config().clock(), timers);
        return call -> {
            long start = stopwatch.clock.monotonicTime();
            return (value, failure) -> stopwatch.stop(start, failure);
        };
    }

    private Timer timer(MeterRegistry registry, Tags tags) {
        return Timer.builder(name)
                .description(description)
                .tags(annotation.extraTags())
                .tags(tags)
                .publishPercentiles(percentiles)
                .publishPercentileHistogram(annotation.histogram() ? Boolean.TRUE : null)
                .serviceLevelObjectives(objectives)
                .register(registry);
    }

    private Outcome.Observer longTask(Meters meters, DecoratedMethod method) {
        Meters.Kept<LongTaskTimer> timer = meters.keep(registry -> LongTaskTimer.builder(name)
                .description(description)
                .tags(annotation.extraTags())
                .tags(ByException.tagsOf(method))
                .publishPercentiles(percentiles)
                .publishPercentileHistogram(annotation.histogram() ? Boolean.TRUE : null)
                .serviceLevelObjectives(objectives)
                .register(registry));
        if (eager) {
            timer.announce();
        }
        return call -> {
            LongTaskTimer.Sample sample = timer.get().start();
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
