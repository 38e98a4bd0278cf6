package dev.decorators.outcome;

import dev.decorators.Call;
import org.jspecify.annotations.Nullable;

/** A call that may carry the continuation of a {@code suspend} function, which its arguments do not show. */
public interface Resumable {

    /** The continuation, or {@code null} if the method does not suspend. */
    @Nullable
    Object continuation();

    /** The same call with another continuation, in whose context the function will run. */
    Call withContinuation(Object continuation);
}
