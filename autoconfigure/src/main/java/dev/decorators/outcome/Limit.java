package dev.decorators.outcome;

import dev.decorators.Call;
import dev.decorators.Invoker;
import dev.decorators.Outcome;
import java.time.Duration;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/** A time limit, and the part of it that all kinds of method share: the call itself, on the caller's thread. */
record Limit(Invoker next, long nanos, Function<Call, Throwable> expiry, boolean future) {

    static Limit of(Outcome outcome, Invoker next, Duration limit, Function<Call, Throwable> expiry) {
        Assert.isTrue(limit.compareTo(Duration.ZERO) > 0, () -> "A time limit must be positive, but is " + limit);
        return new Limit(next, Timers.nanos(limit), expiry, outcome.kind() == Outcome.Kind.FUTURE);
    }

    /** The deadline of work that starts now. */
    long due() {
        return Timers.now() + nanos;
    }

    @Nullable
    Object invoke(Call call, long due) throws Throwable {
        Deadlines.Deadline deadline = Deadlines.arm(due);
        Object result;
        try {
            result = next.invoke(call);
        } catch (Throwable thrown) {
            throw deadline.disarm() ? expired(call, thrown) : thrown;
        }
        return deadline.disarm() && future ? late(call, result) : result;
    }

    Throwable failure(Call call) {
        try {
            return expiry.apply(call);
        } catch (RuntimeException | Error thrown) {
            return thrown;
        }
    }

    /** A method that does its work in the call, as under {@code @Async}, may tell of the interrupt in its future. */
    private @Nullable Object late(Call call, @Nullable Object result) {
        return result instanceof CompletionStage<?> stage && Futures.isDone(stage) && !Futures.hasSucceeded(stage)
                ? Futures.derive(stage, value -> value, thrown -> Futures.rethrow(expired(call, thrown)))
                : result;
    }

    /** Not as the cause: whoever finds an interrupt among the causes would set the thread's flag again. */
    private Throwable expired(Call call, Throwable thrown) {
        return thrown instanceof Error ? thrown : new FailedAttempt(call, 1, thrown).keptIn(failure(call));
    }
}
