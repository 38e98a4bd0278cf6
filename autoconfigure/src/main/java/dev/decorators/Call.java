package dev.decorators;

import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One call of a decorated method. Immutable, and made only by the library. */
public interface Call {

    /** The object whose method is called, not the proxy round it. */
    Object target();

    /** The arguments, unmodifiable. The continuation of a Kotlin {@code suspend} function is not among them. */
    List<@Nullable Object> arguments();

    /**
     * The same call with other arguments.
     *
     * @throws IllegalArgumentException if their number or types do not fit the method
     */
    Call withArguments(@Nullable Object... arguments);

    /**
     * State that belongs to {@link #target()} and is collected with it.
     *
     * @param key tells a decorator's state from that of others; use an object that only the decorator has
     * @param initial makes the state. Racing first calls may each run it, but all get the same result.
     */
    <T> T instanceState(Object key, Supplier<T> initial);
}
