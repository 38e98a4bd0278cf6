package dev.decorators.outcome;

import dev.decorators.Call;
import dev.decorators.Invoker;
import dev.decorators.Outcome;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The outcome of a blocking method: what it returns or throws. */
record ImmediateOutcome(Class<?> valueType, Masking masking) implements Outcome {

    @Override
    public Kind kind() {
        return Kind.IMMEDIATE;
    }

    @Override
    public Invoker observe(Invoker next, Observer observer) {
        SafeObserver safe = new SafeObserver(observer, masking);
        return call -> {
            Ending ending = safe.start(call);
            Object value;
            try {
                value = next.invoke(call);
            } catch (Throwable failure) {
                safe.end(call, ending, null, failure);
                throw failure;
            }
            safe.end(call, ending, value, null);
            return value;
        };
    }

    @Override
    public Invoker scope(Invoker next, Scoping scoping) {
        SafeScoping safe = new SafeScoping(scoping, new Faults(masking));
        return call -> {
            SafeScope scope = safe.start(call, SafeScoping.NO_CONTEXT);
            Object value = scope.invoke(next);
            scope.end(value, null);
            return value;
        };
    }

    @Override
    public Invoker map(Invoker next, Mapper mapper) {
        return call -> mapper.map(next.invoke(call));
    }

    @Override
    public Invoker recover(Invoker next, Recovery recovery) {
        return call -> {
            try {
                return next.invoke(call);
            } catch (Throwable failure) {
                return recovery.recover(failure);
            }
        };
    }

    @Override
    public Invoker fallBack(Invoker next, Fallback fallback) {
        return call -> {
            try {
                return next.invoke(call);
            } catch (Throwable failure) {
                return new FailedAttempt(call, 1, failure).replacedBy(fallback);
            }
        };
    }

    @Override
    public Invoker retry(Invoker next, Retry retry) {
        return call -> {
            try {
                return next.invoke(call);
            } catch (Throwable failure) {
                return again(next, retry, new FailedAttempt(call, 1, failure));
            }
        };
    }

    @Override
    public Invoker limit(Invoker next, Duration limit, Function<Call, Throwable> expiry) {
        Limit limited = Limit.of(this, next, limit, expiry);
        return call -> limited.invoke(call, limited.due());
    }

    @Override
    public Invoker guard(Invoker next, Check check) {
        return checkedFirst(next, check);
    }

    @Override
    public Invoker around(Invoker next, Around around) {
        return call -> {
            CompletableFuture<@Nullable Object> result = around.around(call, () -> attempt(next, call));
            try {
                return result.join();
            } catch (CompletionException | CancellationException wrapped) {
                // join() hides whether the method itself threw one of these two; handle() does not.
                throw result.handle((value, failure) -> Futures.cause(failure)).join();
            }
        };
    }

    static Invoker checkedFirst(Invoker next, Check check) {
        return call -> {
            if (check.check(call) != null) {
                throw new IllegalStateException("A check on a method that is not reactive must return null or throw."
                        + " It returned something else, which nobody would wait for, so the call is refused.");
            }
            return next.invoke(call);
        };
    }

    private static @Nullable Object again(Invoker next, Retry retry, FailedAttempt first) throws Throwable {
        FailedAttempt last = first;
        while (true) {
            // The method may have used up the interrupt of a limit further out.
            Duration wait = Deadlines.hasExpiredOnThisThread() ? null : retry.waitAfter(last);
            if (wait == null || !slept(wait)) {
                throw last.failure();
            }
            try {
                return next.invoke(last.call());
            } catch (Throwable failure) {
                last = new FailedAttempt(last.call(), last.number() + 1, failure);
            }
        }
    }

    private static boolean slept(Duration wait) {
        try {
            TimeUnit.NANOSECONDS.sleep(Timers.nanos(wait));
        } catch (InterruptedException interrupt) {
            Thread.currentThread().interrupt();
        }
        return !Thread.currentThread().isInterrupted();
    }

    private static CompletableFuture<@Nullable Object> attempt(Invoker next, Call call) {
        try {
            return CompletableFuture.completedFuture(next.invoke(call));
        } catch (Throwable failure) {
            return CompletableFuture.failedFuture(new CompletionException(failure));
        }
    }
}
