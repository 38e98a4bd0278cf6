package dev.decorators.engine;

import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An instance's chains and its decorators' state. It does not refer to the instance. A proxy holds it, so state that
 * refers back to the instance is collected with the two of them.
 */
public final class DecoratedObject {

    private final DecoratedClass decoratedClass;
    private final InstanceStates states;
    private volatile @Nullable Map<Object, Object> state;

    DecoratedObject(DecoratedClass decoratedClass, InstanceStates states) {
        this.decoratedClass = decoratedClass;
        this.states = states;
    }

    public DecoratedClass decoratedClass() {
        return decoratedClass;
    }

    @SuppressWarnings("unchecked")
    <T> T state(Object target, Object key, Supplier<T> initial) {
        Map<Object, Object> slots = state;
        if (slots == null) {
            slots = states.of(target);
            state = slots;
        }
        Object value = slots.get(key);
        if (value == null) {
            Object made = initial.get();
            value = Objects.requireNonNullElse(slots.putIfAbsent(key, made), made);
        }
        return (T) value;
    }
}
