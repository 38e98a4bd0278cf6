package dev.decorators.observation;

import dev.decorators.Call;
import dev.decorators.Outcome;
import dev.decorators.rendering.ValueTags;
import io.micrometer.common.KeyValues;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import io.micrometer.observation.annotation.ObservationKeyValue;
import io.micrometer.observation.aop.Cardinality;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Starts the observations of one method.
 *
 * @param atCall what was current where a reactive method was called
 */
record Observations(
        Supplier<ObservationRegistry> registry,
        Handling handling,
        String name,
        String contextualName,
        KeyValues keyValues,
        @Nullable ValueTags tags,
        @Nullable Observation atCall)
        implements Outcome.Scoping {

    /** Where Reactor's and Spring's instrumentation look for the parent; the class that says so may not be loadable. */
    private static final String KEY = "micrometer.observation";

    private static final Outcome.Scope UNOBSERVED = () -> () -> {};

    @Override
    public Outcome.Scoping assemble(Call call) {
        return new Observations(
                registry,
                handling,
                name,
                contextualName,
                keyValues,
                tags,
                registry.get().getCurrentObservation());
    }

    @Override
    public Outcome.Scope start(Call call, Function<Object, @Nullable Object> context) {
        if (handling.isUnderWay()) {
            return UNOBSERVED;
        }
        Observation parent = context.apply(KEY) instanceof Observation subscribers ? subscribers : atCall;
        return handling.get(() -> startUnder(parent, call));
    }

    private Outcome.Scope startUnder(@Nullable Observation parent, Call call) {
        if (parent == null) {
            return start(call);
        }
        // The subscribing thread may be in the middle of somebody else's span, which a tracer would prefer.
        Observation.Scope inParent = open(parent);
        try {
            return start(call);
        } finally {
            inParent.close();
        }
    }

    private Outcome.Scope start(Call call) {
        Observation observation = Observation.createNotStarted(name, () -> new MethodContext(keyValues), registry.get())
                .contextualName(contextualName);
        ValueTags.OfCall values = tags == null || observation.isNoop() ? null : tags.forCall(call);
        if (values != null) {
            add(values.ofArguments(), observation);
        }
        return new Running(observation.start(), values, handling);
    }

    /** Micrometer makes a scope current before it tells the handlers, and leaves it so if one of them throws. */
    private static Observation.Scope open(Observation observation) {
        try {
            return observation.openScope();
        } catch (RuntimeException | Error fault) {
            Observation.Scope current = observation.getObservationRegistry().getCurrentObservationScope();
            if (current != null && current.getCurrentObservation() == observation) {
                current.close();
            }
            throw fault;
        }
    }

    private static void add(List<ValueTags.Tag> tags, Observation observation) {
        for (ValueTags.Tag tag : tags) {
            if (((ObservationKeyValue) tag.annotation()).cardinality() == Cardinality.LOW) {
                observation.lowCardinalityKeyValue(tag.key(), tag.value());
            } else {
                observation.highCardinalityKeyValue(tag.key(), tag.value());
            }
        }
    }

    private record Running(Observation observation, ValueTags.@Nullable OfCall values, Handling handling)
            implements Outcome.Scope {

        @Override
        public AutoCloseable enter() {
            Observation.Scope scope = handling.get(() -> open(observation));
            return () -> handling.run(scope::close);
        }

        @Override
        public Map<?, ?> context() {
            return observation.isNoop() ? Map.of() : Map.of(KEY, observation);
        }

        @Override
        public void end(@Nullable Object value, @Nullable Throwable failure) {
            handling.run(() -> stop(value, failure));
        }

        private void stop(@Nullable Object value, @Nullable Throwable failure) {
            try {
                if (values != null) {
                    add(values.ofResult(value), observation);
                }
                if (failure != null) {
                    observation.error(failure);
                }
            } finally {
                observation.stop();
            }
        }
    }
}
