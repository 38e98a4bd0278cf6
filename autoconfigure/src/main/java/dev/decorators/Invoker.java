package dev.decorators;

import org.jspecify.annotations.Nullable;

/** A method, with any number of decorators round it. */
@FunctionalInterface
public interface Invoker {

    /**
     * Runs the call. The {@code next} that a decorator is given may be invoked never, once, many times, later or from
     * another thread.
     *
     * @return the result: {@code null} for {@code void}, and a Reactor publisher for a Kotlin {@code suspend} function
     */
    @Nullable
    Object invoke(Call call) throws Throwable;
}
