package dev.decorators.outcome;

import dev.decorators.Call;

/** Takes a call's secrets out of a failure that is to be logged. */
@FunctionalInterface
public interface Masking {

    Throwable safeCopy(Call call, Throwable failure);
}
