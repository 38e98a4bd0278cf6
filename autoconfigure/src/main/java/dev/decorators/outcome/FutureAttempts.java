package dev.decorators.outcome;

import dev.decorators.Call;
import dev.decorators.Invoker;
import dev.decorators.Outcome;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One call whose future has not succeeded yet, and what may follow it: more attempts, or a fallback. */
final class FutureAttempts {

    private final Call call;
    private final CallerContext caller = CallerContext.capture();
    private final CompletableFuture<@Nullable Object> result = Futures.cancelling(this::cancelRunning);
    private volatile @Nullable Future<?> waiting;
    private volatile @Nullable CompletionStage<?> running;

    /** On the caller's thread. */
    FutureAttempts(Call call) {
        this.call = call;
    }

    /** The method threw instead of returning a future. So do we, if nothing stands in for it. */
    @Nullable
    Object fallenBack(Throwable failure, Outcome.Fallback fallback) throws Throwable {
        FailedAttempt attempt = new FailedAttempt(call, 1, failure);
        follow(attempt.replacedBy(fallback), second -> result.completeExceptionally(attempt.keptIn(second)));
        return result;
    }

    Object orFallenBack(CompletionStage<?> first, Outcome.Fallback fallback) {
        follow(first, failure -> {
            FailedAttempt attempt = new FailedAttempt(call, 1, failure);
            run(unused -> fallback.insteadOf(attempt), second -> result.completeExceptionally(attempt.keptIn(second)));
        });
        return result;
    }

    /** The method threw instead of returning a future. So do we, if there is to be no other attempt. */
    Object retried(Throwable failure, Invoker next, Outcome.Retry retry) throws Throwable {
        Duration wait =
                Deadlines.hasExpiredOnThisThread() ? null : retry.waitAfter(new FailedAttempt(call, 1, failure));
        if (wait == null) {
            throw failure;
        }
        schedule(wait, 2, next, retry);
        return result;
    }

    Object orRetried(CompletionStage<?> first, Invoker next, Outcome.Retry retry) {
        follow(first, failure -> decide(new FailedAttempt(call, 1, failure), next, retry));
        return result;
    }

    private void decide(FailedAttempt attempt, Invoker next, Outcome.Retry retry) {
        try {
            Duration wait = caller.waitAfter(retry, attempt);
            if (wait == null) {
                result.completeExceptionally(attempt.failure());
            } else {
                schedule(wait, attempt.number() + 1, next, retry);
            }
        } catch (Throwable fault) {
            result.completeExceptionally(attempt.keptIn(fault));
        }
    }

    private void schedule(Duration wait, int number, Invoker next, Outcome.Retry retry) {
        if (number == 2) {
            // However it ends: the caller may also complete it, as orTimeout does.
            result.whenComplete((value, failure) -> stopWaiting());
        }
        // In one step, or a quick attempt's next timer could be replaced by this one.
        synchronized (this) {
            waiting = Workers.RETRIES.later(
                    Timers.nanos(wait),
                    () -> run(next, failure -> decide(new FailedAttempt(call, number, failure), next, retry)));
        }
        if (result.isDone()) {
            stopWaiting();
        }
    }

    private void run(Invoker work, Consumer<Throwable> onFailure) {
        if (result.isDone()) {
            return;
        }
        Object handle;
        try (AutoCloseable unused = caller.enter()) {
            handle = work.invoke(call);
        } catch (Throwable failure) {
            handle = CompletableFuture.failedFuture(failure);
        }
        follow(handle, onFailure);
    }

    private void follow(@Nullable Object handle, Consumer<Throwable> onFailure) {
        if (!(handle instanceof CompletionStage<?> stage)) {
            result.complete(null);
            return;
        }
        running = stage;
        if (result.isCancelled()) {
            cancelRunning(true);
        }
        stage.whenComplete((value, failure) -> {
            if (failure == null) {
                result.complete(value);
            } else if (!result.isDone()) {
                onFailure.accept(Futures.cause(failure));
            }
        });
    }

    private void cancelRunning(boolean interrupt) {
        CompletionStage<?> stage = running;
        if (stage != null) {
            Futures.cancelIfPossible(stage, interrupt);
        }
    }

    private void stopWaiting() {
        Future<?> timer = waiting;
        if (timer != null) {
            timer.cancel(false);
        }
    }
}
