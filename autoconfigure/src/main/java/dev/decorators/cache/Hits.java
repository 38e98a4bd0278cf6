package dev.decorators.cache;

import dev.decorators.Collaborator;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Counts one method's hits and misses, under the name and tag keys that Boot gives its own caches. */
final class Hits {

    private final Collaborator<MeterRegistry> registry;
    private final String name;
    private final AtomicBoolean watching = new AtomicBoolean();
    private final AtomicInteger removals = new AtomicInteger();
    private volatile @Nullable Counters counters;

    Hits(Collaborator<MeterRegistry> registry, String name) {
        this.registry = registry;
        this.name = name;
    }

    void count(boolean hit) {
        Counters known = counters;
        Counters ready = known != null ? known : register();
        if (ready != null) {
            (hit ? ready.hits : ready.misses).increment();
        }
    }

    /** Looks the counters up, if the registry is ready. They are kept until it removes any counter. */
    @Nullable
    Counters register() {
        MeterRegistry meters = registry.ifReady();
        if (meters == null) {
            return null;
        }
        if (watching.compareAndSet(false, true)) {
            meters.config().onMeterRemoved(this::removed);
        }
        int before = removals.get();
        Counters found = new Counters(counter(meters, "hit"), counter(meters, "miss"));
        counters = found;
        if (removals.get() != before) {
            counters = null;
        }
        return found;
    }

    private void removed(Meter meter) {
        if (meter instanceof Counter) {
            removals.incrementAndGet();
            counters = null;
        }
    }

    private Counter counter(MeterRegistry meters, String result) {
        return meters.counter("cache.gets", "cache", name, "name", name, "cache.manager", "memoized", "result", result);
    }

    record Counters(Counter hits, Counter misses) {}
}
