package dev.decorators.metrics;

import dev.decorators.DecoratedMethod;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/**
 * A method's meters, one per value of the {@code exception} tag.
 *
 * @param <M> the meter
 */
record ByException<M extends Meter>(
        Meters.Kept<M> success, Map<String, Meters.Kept<M>> failures, Function<String, Meters.Kept<M>> keep) {

    private static final String NONE = "none";

    static <M extends Meter> ByException<M> of(
            Meters meters, DecoratedMethod method, BiFunction<MeterRegistry, Tags, M> register) {
        Function<String, Meters.Kept<M>> keep = exception -> {
            Tags tags = tagsOf(method).and("exception", exception);
            return meters.keep(registry -> register.apply(registry, tags));
        };
        return new ByException<>(keep.apply(NONE), new ConcurrentHashMap<>(), keep);
    }

    static Tags tagsOf(DecoratedMethod method) {
        return Tags.of(
                "class", method.type().getName(), "method", method.method().getName());
    }

    static String nameOf(@Nullable Throwable failure) {
        if (failure == null) {
            return NONE;
        }
        String name = failure.getClass().getSimpleName();
        return name.isEmpty() ? ClassUtils.getShortName(failure.getClass()) : name;
    }

    M meter(@Nullable Throwable failure) {
        return (failure == null ? success : failures.computeIfAbsent(nameOf(failure), keep)).get();
    }
}
