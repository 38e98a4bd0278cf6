package dev.decorators.outcome;

import dev.decorators.Call;
import dev.decorators.Outcome;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** @param subscriber reads the subscriber's context */
record FailedAttempt(Call call, int number, Throwable failure, Function<Object, @Nullable Object> subscriber)
        implements Outcome.Attempt {

    private static final int MAX_CAUSES = 20;

    FailedAttempt(Call call, int number, Throwable failure) {
        this(call, number, failure, SafeScoping.NO_CONTEXT);
    }

    @Override
    public @Nullable Object context(Object key) {
        Object continuation = call instanceof Resumable resumable ? resumable.continuation() : null;
        Object ofCoroutine = continuation == null ? null : Coroutines.contextOf(continuation, key);
        return ofCoroutine != null ? ofCoroutine : subscriber.apply(key);
    }

    @Nullable
    Object replacedBy(Outcome.Fallback fallback) throws Throwable {
        try {
            return fallback.insteadOf(this);
        } catch (Throwable second) {
            throw keptIn(second);
        }
    }

    /** Adds this failure to a later one, unless that tells of it already, or is its cause and would make a circle. */
    Throwable keptIn(Throwable second) {
        if (!leadsTo(second, failure)
                && !leadsTo(failure, second)
                && !Arrays.asList(second.getSuppressed()).contains(failure)) {
            second.addSuppressed(failure);
        }
        return second;
    }

    private static boolean leadsTo(Throwable failure, Throwable cause) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .limit(MAX_CAUSES)
                .anyMatch(cause::equals);
    }
}
