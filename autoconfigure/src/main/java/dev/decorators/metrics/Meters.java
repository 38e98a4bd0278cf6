package dev.decorators.metrics;

import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.noop.NoopMeter;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A registry, and meters of it that are kept at hand until the application removes any. */
final class Meters {

    private final MeterRegistry registry;
    private final AtomicInteger removals = new AtomicInteger();

    Meters(MeterRegistry registry) {
        this.registry = registry;
        registry.config().onMeterRemoved(meter -> removals.incrementAndGet());
    }

    MeterRegistry registry() {
        return registry;
    }

    /** Registers nothing until the meter is asked for. */
    <M extends Meter> Kept<M> keep(Function<MeterRegistry, M> register) {
        return new Kept<>(removals, () -> register.apply(registry));
    }

    /**
     * A meter that costs no lookup, and is registered again after {@code remove} or {@code clear}.
     *
     * @param <M> the meter
     */
    static final class Kept<M extends Meter> {

        private final AtomicInteger removals;
        private final Supplier<M> register;
        private volatile @Nullable Answer<M> answer;

        private Kept(AtomicInteger removals, Supplier<M> register) {
            this.removals = removals;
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
            M meter = register.get();
            // A filter that denies a meter is asked each time, and may change its mind.
            if (!(meter instanceof NoopMeter)) {
                answer = new Answer<>(meter, before);
            }
            return meter;
        }
    }

    private record Answer<M>(M meter, int removals) {}
}
