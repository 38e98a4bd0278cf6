package dev.decorators.cache;

import dev.decorators.Outcome;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.NestedExceptionUtils;

/** One run of a method that several callers wait for. It is cancelled only when the last of them has cancelled. */
final class Computation {

    private static final int ABANDONED = -1;

    private final CompletableFuture<@Nullable Object> result = new CompletableFuture<>();
    private final AtomicInteger waiting = new AtomicInteger();
    private volatile @Nullable Thread starter;
    private volatile @Nullable Future<?> running;
    private volatile boolean interrupted;

    /** @param beforeCallers hears the outcome first, so that a caller who calls again finds it remembered or gone */
    void start(Supplier<CompletableFuture<@Nullable Object>> method, Outcome.Ending beforeCallers) {
        starter = Thread.currentThread();
        CompletableFuture<@Nullable Object> started;
        try {
            started = method.get();
        } catch (RuntimeException | Error overflow) {
            // Deep recursion can overflow the stack outside the method too. Those waiting must still hear.
            started = CompletableFuture.failedFuture(overflow);
        } finally {
            starter = null;
        }
        running = started;
        started.whenComplete((value, failure) -> {
            interrupted = failure != null
                    && (Thread.currentThread().isInterrupted()
                            || NestedExceptionUtils.getMostSpecificCause(failure) instanceof InterruptedException);
            beforeCallers.end(value, failure);
            settle(result, value, failure);
        });
    }

    /** Whether the method has called itself with the same arguments, where waiting would be for ever. */
    boolean isStartingOnThisThread() {
        return starter == Thread.currentThread();
    }

    /** Waits for a blocking method, and tells whether it failed because the caller that ran it was interrupted. */
    boolean endsInInterrupt() {
        return result.handle((value, failure) -> interrupted).join();
    }

    /** Unlike a {@linkplain #share share}, this does not keep the computation from being cancelled. */
    CompletableFuture<?> ended() {
        return result;
    }

    /** One more caller's own future, or {@code null} if all before it have cancelled. */
    @Nullable
    CompletableFuture<@Nullable Object> share() {
        if (waiting.updateAndGet(count -> count == ABANDONED ? count : count + 1) == ABANDONED) {
            return null;
        }
        CompletableFuture<@Nullable Object> share = new CompletableFuture<>();
        result.whenComplete((value, failure) -> settle(share, value, failure));
        share.whenComplete((value, failure) -> {
            Future<?> work = running;
            if (share.isCancelled()
                    && waiting.updateAndGet(count -> count == 1 ? ABANDONED : count - 1) == ABANDONED
                    && work != null) {
                work.cancel(true);
            }
        });
        return share;
    }

    private static void settle(
            CompletableFuture<@Nullable Object> future, @Nullable Object value, @Nullable Throwable failure) {
        if (failure == null) {
            future.complete(value);
        } else {
            future.completeExceptionally(failure);
        }
    }
}
