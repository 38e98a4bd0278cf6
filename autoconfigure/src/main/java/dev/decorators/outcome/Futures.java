package dev.decorators.outcome;

import dev.decorators.Outcome;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What {@link CompletableFuture} leaves to its users: real causes, and cancellation that travels upstream. */
final class Futures {

    private Futures() {}

    static Throwable cause(Throwable failure) {
        Throwable cause = failure.getCause();
        return failure instanceof CompletionException && cause != null ? cause : failure;
    }

    /** A future that follows {@code source} through the two functions, and cancels it when it is cancelled. */
    static CompletableFuture<@Nullable Object> derive(
            CompletionStage<?> source, Outcome.Mapper mapper, Outcome.Recovery recovery) {
        CompletableFuture<@Nullable Object> derived = cancelling(interrupt -> cancelIfPossible(source, interrupt));
        source.whenComplete((value, failure) -> {
            if (derived.isDone()) {
                return;
            }
            try {
                derived.complete(failure == null ? mapper.map(value) : recovery.recover(cause(failure)));
            } catch (Throwable thrown) {
                derived.completeExceptionally(thrown);
            }
        });
        return derived;
    }

    /**
     * Follows {@code source}, and tells of its end before the caller hears of it. The source itself would not do: it
     * runs the caller's steps first, because they were added last.
     */
    static Object endedFirst(CompletionStage<?> source, Subscription watcher) {
        CompletionStage<?> followed = isDone(source)
                ? source
                : derive(
                        source,
                        value -> {
                            watcher.complete(value);
                            return value;
                        },
                        failure -> {
                            watcher.fail(failure);
                            throw failure;
                        });
        // The caller may cancel or complete it too.
        followed.whenComplete((value, failure) -> watcher.end(value, failure == null ? null : cause(failure)));
        return followed;
    }

    /** Follows {@code source} until the time is due, and then cancels it. */
    static CompletableFuture<@Nullable Object> limited(
            CompletionStage<?> source, long due, Supplier<Throwable> expiry) {
        CompletableFuture<@Nullable Object> limited = cancelling(interrupt -> cancelIfPossible(source, interrupt));
        AtomicBoolean decided = new AtomicBoolean();
        Future<?> timer = Workers.EXPIRIES.later(due - Timers.now(), () -> {
            if (decided.compareAndSet(false, true)) {
                try {
                    cancelIfPossible(source, true);
                } finally {
                    if (!limited.isDone() && !hasSucceeded(source)) {
                        limited.completeExceptionally(expiry.get());
                    }
                }
            }
        });
        limited.whenComplete((value, failure) -> timer.cancel(false));
        source.whenComplete((value, failure) -> {
            if (failure == null) {
                limited.complete(value);
            } else if (decided.compareAndSet(false, true)) {
                limited.completeExceptionally(cause(failure));
            }
        });
        return limited;
    }

    /** A new future that tells when it is cancelled, and whether with an interrupt. */
    static CompletableFuture<@Nullable Object> cancelling(Consumer<Boolean> onCancel) {
        return new CompletableFuture<>() {
            @Override
            public boolean cancel(boolean interrupt) {
                boolean cancelled = super.cancel(interrupt);
                if (cancelled) {
                    onCancel.accept(interrupt);
                }
                return cancelled;
            }
        };
    }

    /** A minimal stage refuses {@code isDone}, but not the conversion, which for any other is free. */
    static boolean isDone(CompletionStage<?> stage) {
        return stage instanceof CompletableFuture<?> future
                && future.toCompletableFuture().isDone();
    }

    static boolean hasSucceeded(CompletionStage<?> stage) {
        return isDone(stage) && !stage.toCompletableFuture().isCompletedExceptionally();
    }

    static @Nullable Object rethrow(Throwable failure) throws Throwable {
        throw failure;
    }

    static void cancelIfPossible(CompletionStage<?> source, boolean interrupt) {
        try {
            if (source instanceof Future<?> future) {
                future.cancel(interrupt);
            }
        } catch (UnsupportedOperationException minimalStage) {
            // The method chose to return a stage that its callers cannot cancel.
        }
    }
}
