package dev.decorators.outcome;

import dev.decorators.Outcome;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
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
        CompletableFuture<@Nullable Object> derived = new CompletableFuture<>() {
            @Override
            public boolean cancel(boolean interrupt) {
                boolean cancelled = super.cancel(interrupt);
                if (cancelled) {
                    cancelIfPossible(source, interrupt);
                }
                return cancelled;
            }
        };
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

    static @Nullable Object rethrow(Throwable failure) throws Throwable {
        throw failure;
    }

    private static void cancelIfPossible(CompletionStage<?> source, boolean interrupt) {
        try {
            if (source instanceof Future<?> future) {
                future.cancel(interrupt);
            }
        } catch (UnsupportedOperationException minimalStage) {
            // The method chose to return a stage that its callers cannot cancel.
        }
    }
}
