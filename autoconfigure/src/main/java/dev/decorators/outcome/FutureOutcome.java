package dev.decorators.outcome;

import dev.decorators.Call;
import dev.decorators.Invoker;
import dev.decorators.Outcome;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The outcome of a method that returns a {@link CompletionStage}. */
record FutureOutcome(Class<?> valueType, Masking masking) implements Outcome {

    @Override
    public Kind kind() {
        return Kind.FUTURE;
    }

    @Override
    public Invoker observe(Invoker next, Observer observer) {
        SafeObserver safe = new SafeObserver(observer, masking);
        return call -> {
            Ending ending = safe.start(call);
            Object result;
            try {
                result = next.invoke(call);
            } catch (Throwable failure) {
                safe.end(call, ending, null, failure);
                throw failure;
            }
            if (result instanceof CompletionStage<?> stage) {
                stage.whenComplete((value, failure) ->
                        safe.end(call, ending, value, failure == null ? null : Futures.cause(failure)));
            } else {
                safe.end(call, ending, result, null);
            }
            return result;
        };
    }

    @Override
    public Invoker scope(Invoker next, Scoping scoping) {
        SafeScoping safe = new SafeScoping(scoping, new Faults(masking));
        return call -> {
            SafeScope scope = safe.start(call, SafeScoping.NO_CONTEXT);
            Object result = scope.invoke(next);
            if (result instanceof CompletionStage<?> stage) {
                return Futures.endedFirst(stage, scope.subscription());
            }
            scope.end(result, null);
            return result;
        };
    }

    @Override
    public Invoker map(Invoker next, Mapper mapper) {
        return call -> next.invoke(call) instanceof CompletionStage<?> stage
                ? Futures.derive(stage, mapper, Futures::rethrow)
                : null;
    }

    @Override
    public Invoker recover(Invoker next, Recovery recovery) {
        return call -> {
            Object result;
            try {
                result = next.invoke(call);
            } catch (Throwable failure) {
                return CompletableFuture.completedFuture(recovery.recover(failure));
            }
            return result instanceof CompletionStage<?> stage ? Futures.derive(stage, value -> value, recovery) : null;
        };
    }

    @Override
    public Invoker fallBack(Invoker next, Fallback fallback) {
        return call -> {
            Object result;
            try {
                result = next.invoke(call);
            } catch (Throwable failure) {
                return new FutureAttempts(call).fallenBack(failure, fallback);
            }
            return result instanceof CompletionStage<?> stage && !Futures.hasSucceeded(stage)
                    ? new FutureAttempts(call).orFallenBack(stage, fallback)
                    : result;
        };
    }

    @Override
    public Invoker retry(Invoker next, Retry retry) {
        return call -> {
            Object result;
            try {
                result = next.invoke(call);
            } catch (Throwable failure) {
                return new FutureAttempts(call).retried(failure, next, retry);
            }
            return result instanceof CompletionStage<?> stage && !Futures.hasSucceeded(stage)
                    ? new FutureAttempts(call).orRetried(stage, next, retry)
                    : result;
        };
    }

    @Override
    public Invoker limit(Invoker next, Duration limit, Function<Call, Throwable> expiry) {
        Limit limited = Limit.of(this, next, limit, expiry);
        return call -> {
            long due = limited.due();
            Object result = limited.invoke(call, due);
            return result instanceof CompletionStage<?> stage && !Futures.isDone(stage)
                    ? Futures.limited(stage, due, () -> limited.failure(call))
                    : result;
        };
    }

    @Override
    public Invoker guard(Invoker next, Check check) {
        return ImmediateOutcome.checkedFirst(next, check);
    }

    @Override
    public Invoker around(Invoker next, Around around) {
        return call -> {
            Attempts attempts = new Attempts(next, call);
            return attempts.asTheMethodWould(around.around(call, attempts));
        };
    }

    /** Runs the method, and remembers if it threw or returned {@code null}, so that the caller can get the same. */
    private static final class Attempts implements Supplier<CompletableFuture<@Nullable Object>> {

        private final Invoker next;
        private final Call call;
        private volatile @Nullable Throwable insteadOfFuture;

        Attempts(Invoker next, Call call) {
            this.next = next;
            this.call = call;
        }

        @Override
        public CompletableFuture<@Nullable Object> get() {
            try {
                if (next.invoke(call) instanceof CompletionStage<?> stage) {
                    return Futures.derive(stage, value -> value, Futures::rethrow);
                }
                throw new NoFutureException();
            } catch (Throwable failure) {
                insteadOfFuture = failure;
                return CompletableFuture.failedFuture(failure);
            }
        }

        @Nullable
        Object asTheMethodWould(CompletableFuture<@Nullable Object> result) throws Throwable {
            Throwable thrown = insteadOfFuture;
            if (thrown == null
                    || !result.isCompletedExceptionally()
                    || result.handle((value, failure) -> Futures.cause(failure)).join() != thrown) {
                return Futures.derive(result, value -> value, Futures::rethrow);
            }
            return thrown instanceof NoFutureException ? null : Futures.rethrow(thrown);
        }
    }

    private static final class NoFutureException extends IllegalStateException {

        private static final long serialVersionUID = 1L;

        NoFutureException() {
            super("The method returned null instead of a future");
        }
    }
}
