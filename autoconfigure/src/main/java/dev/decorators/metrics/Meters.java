package dev.decorators.metrics;

import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import io.micrometer.core.instrument.noop.NoopMeter;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A registry, and meters of it that are kept at hand until the application removes any. */
final class Meters {

    private final MeterRegistry registry;
    private final AtomicInteger removals = new AtomicInteger();
    private final ThreadLocal<Boolean> registering = new ThreadLocal<>();

    Meters(MeterRegistry registry) {
        this.registry = registry;
        registry.config().onMeterRemoved(meter -> removals.incrementAndGet());
    }

    MeterRegistry registry() {
        return registry;
    }

    /**
     * Asks the registry for a meter. It asks its filters, which may call a measured method, which asks for a meter: that
     * one is of a registry that records nothing, or the asking would never end.
     */
    <M extends Meter> M find(Function<MeterRegistry, M> register) {
        if (isRegistering()) {
            return register.apply(new CompositeMeterRegistry());
        }
        registering.set(true);
        try {
            return register.apply(registry);
        } finally {
            registering.set(false);
        }
    }

    private boolean isRegistering() {
        return Boolean.TRUE.equals(registering.get());
    }

    /** Registers nothing until the meter is asked for. */
    <M extends Meter> Kept<M> keep(Function<MeterRegistry, M> register) {
        return new Kept<>(register);
    }

    /**
     * A meter that costs no lookup, and is registered again after {@code remove} or {@code clear}.
     *
     * @param <M> the meter
     */
    final class Kept<M extends Meter> {

        private final Function<MeterRegistry, M> register;
        private volatile @Nullable Answer<M> answer;

        private Kept(Function<MeterRegistry, M> register) {
            this.register = register;
        }

        M get() {
            Answer<M> last = answer;
            return last != null && last.removals == removals.get() ? last.meter : ask();
        }

        /** Makes the meter exist. The first call asks again, so that it meets filters which were added in between. */
        void announce() {
            ask();
            answer = null;
        }

        private M ask() {
            int before = removals.get();
            M meter = find(register);
            // A filter that denies a meter is asked each time, and may change its mind.
            if (!(meter instanceof NoopMeter) && !isRegistering()) {
                answer = new Answer<>(meter, before);
            }
            return meter;
        }
    }

    private record Answer<M>(M meter, int removals) {}
}
