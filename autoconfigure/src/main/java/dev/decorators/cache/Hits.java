package dev.decorators.cache;

import dev.decorators.Collaborator;
import dev.decorators.DecoratedMethod;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import org.jspecify.annotations.Nullable;

/** Counts one method's hits and misses, under the name and tag keys that Boot gives its own caches. */
final class Hits {

    private final Collaborator<MeterRegistry> registry;
    private final String name;
    private volatile @Nullable Counters counters;

    Hits(Collaborator<MeterRegistry> registry, DecoratedMethod method) {
        this.registry = registry;
        this.name = method.name();
        counters();
    }

    void count(boolean hit) {
        Counters ready = counters();
        if (ready != null) {
            (hit ? ready.hits : ready.misses).increment();
        }
    }

    private @Nullable Counters counters() {
        MeterRegistry meters = counters == null ? registry.ifReady() : null;
        if (meters != null) {
            counters = new Counters(counter(meters, "hit"), counter(meters, "miss"));
        }
        return counters;
    }

    private Counter counter(MeterRegistry meters, String result) {
        return meters.counter("cache.gets", "cache", name, "name", name, "cache.manager", "memoized", "result", result);
    }

    private record Counters(Counter hits, Counter misses) {}
}
