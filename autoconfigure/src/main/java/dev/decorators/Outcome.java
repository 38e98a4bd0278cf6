package dev.decorators;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Builds invokers that see or change what a method yields, whether it returns a plain value, a
 * {@code CompletionStage}, a {@code Mono}, a {@code Flux} or a {@code Flow}, or is a {@code suspend} function.
 *
 * <pre>{@code
 * return method.outcome().map(next, value -> ((String) value).trim());
 * }</pre>
 *
 * <p>Failures are the real cause, never a {@code CompletionException}. Cancelling what the caller holds reaches what
 * the method returned. Made only by the library.
 */
public interface Outcome {

    /** When and how the outcome comes. Decided from the declared return type. */
    Kind kind();

    /** The type of the value or values: {@code String} for {@code String} and for {@code Mono<String>}. */
    Class<?> valueType();

    /**
     * Watches each call from start to end, or each subscription of a reactive result. An exception from the observer
     * is logged once and the call goes on.
     */
    Invoker observe(Invoker next, Observer observer);

    /**
     * Watches like {@link #observe}, and also runs the work inside a {@link Scope}: with thread-locals set, and with
     * entries added to the subscriber's context. A reactive method is called anew at each subscription, inside the
     * scope. An exception from the scope is logged once and the call goes on.
     */
    default Invoker scope(Invoker next, Scoping scoping) {
        throw new UnsupportedOperationException("Only the library's own outcomes have scopes");
    }

    /** Replaces each value. Where a reactive result cannot hold it, {@code null} drops the value. */
    Invoker map(Invoker next, Mapper mapper);

    /** Replaces a failure with a value, or with another failure. A stream ends after it; {@code null} adds no item. */
    Invoker recover(Invoker next, Recovery recovery);

    /**
     * Replaces a failure with other work of the same kind, such as another method's future or stream. That work starts
     * with the caller's thread-locals, as a {@linkplain #retry later attempt} does. If it fails too, the caller gets
     * its failure, with the first one suppressed.
     */
    default Invoker fallBack(Invoker next, Fallback fallback) {
        throw new UnsupportedOperationException("Only the library's own outcomes can fall back");
    }

    /**
     * Invokes {@code next} again after a failure, for as long as {@code retry} gives a time to wait. The caller gets
     * the last failure.
     *
     * <p>A blocking method waits on the caller's thread; an interrupt ends the wait, and the flag stays. A later result
     * waits on no thread, and cancelling ends the wait. Its attempts have the caller's MDC, Spring Security context,
     * and whatever Micrometer's context-propagation knows. A stream is not retried once it has emitted a value.
     */
    default Invoker retry(Invoker next, Retry retry) {
        throw new UnsupportedOperationException("Only the library's own outcomes can retry");
    }

    /**
     * Gives up on work that takes longer than {@code limit}: from the call, or from each subscription to its end.
     *
     * <p>A later result is cancelled. A method that is still running on its caller's thread is interrupted, and the
     * interrupt is taken back when it ends. If it then returns, the caller gets its result.
     *
     * @param expiry makes the caller's failure. What an interrupted method threw is added to it as suppressed.
     * @throws IllegalArgumentException unless the limit is positive
     */
    default Invoker limit(Invoker next, Duration limit, Function<Call, Throwable> expiry) {
        throw new UnsupportedOperationException("Only the library's own outcomes can be limited");
    }

    /**
     * Runs a check first: at the call, or at each subscription of a reactive result. {@code next} is not invoked until
     * the check has passed.
     */
    Invoker guard(Invoker next, Check check);

    /**
     * Takes charge of getting the one value, with the same code for every kind of method. On a blocking method, the
     * caller waits for the future that {@code around} returns; on a reactive one, it runs at each subscription.
     *
     * @throws CannotDecorateException if the method yields a {@linkplain Kind#STREAM stream}
     */
    Invoker around(Invoker next, Around around);

    /** When and how an outcome comes. */
    enum Kind {
        /** The method returns or throws it. */
        IMMEDIATE,
        /** A {@code CompletionStage}. */
        FUTURE,
        /** A {@code Mono} or a {@code suspend} function. */
        SINGLE,
        /** A {@code Flux}, {@code Publisher} or {@code Flow}. */
        STREAM;

        /** Whether the work starts with a subscription, and has the subscriber's context rather than a thread's. */
        public boolean isReactive() {
            return this == SINGLE || this == STREAM;
        }
    }

    /** Told when work starts. */
    @FunctionalInterface
    interface Observer {

        /** The work starts; the result hears how it ends. */
        Ending start(Call call);

        /**
         * A reactive method is about to be called, which may be long before its work starts. Override this to capture
         * what may change in between.
         *
         * @return the observer of this call's subscriptions
         */
        default Observer assemble(Call call) {
            return this;
        }
    }

    /** Told once how work ended. */
    @FunctionalInterface
    interface Ending {

        /**
         * @param value the result; for a stream that completed, {@link Items}
         * @param failure {@code null} on success; a {@code CancellationException} if the caller cancelled
         */
        void end(@Nullable Object value, @Nullable Throwable failure);
    }

    /** Makes the scope of each call, or of each subscription of a reactive result. */
    @FunctionalInterface
    interface Scoping {

        /**
         * The work is about to start.
         *
         * @param context gives the value of a key in the subscriber's Reactor context, or {@code null}
         */
        Scope start(Call call, Function<Object, @Nullable Object> context);

        /** As {@link Observer#assemble}: runs on the caller's thread, when a reactive method is called. */
        default Scoping assemble(Call call) {
            return this;
        }
    }

    /** What one piece of work runs inside. */
    @FunctionalInterface
    interface Scope {

        /**
         * Sets thread-locals. It is asked round the call of the method and round the subscribing, and each time that a
         * coroutine resumes: so maybe often, nested, and on several threads at once.
         *
         * @return what puts them back. It is closed on the same thread.
         */
        AutoCloseable enter();

        /** What to add to the Reactor context that a reactive method sees. Asked once. */
        default Map<?, ?> context() {
            return Map.of();
        }

        /** Told once how the work ended, as an {@link Ending} is. */
        default void end(@Nullable Object value, @Nullable Throwable failure) {}
    }

    /**
     * Stands for the values of a stream, which are never kept.
     *
     * @param count how many there were
     */
    record Items(long count) {}

    /** Turns a value into another. */
    @FunctionalInterface
    interface Mapper {
        @Nullable
        Object map(@Nullable Object value) throws Throwable;
    }

    /** Turns a failure into a value, or throws. */
    @FunctionalInterface
    interface Recovery {
        @Nullable
        Object recover(Throwable failure) throws Throwable;
    }

    /** A run of the method that has failed. Made only by the library. */
    interface Attempt {

        Call call();

        /** 1 for the first. */
        int number();

        Throwable failure();

        /**
         * The value of a key in the subscriber's Reactor context, or {@code null}. On a {@code suspend} function, the
         * key {@code CoroutineContext.class} gives the caller's context, without its job.
         */
        @Nullable
        Object context(Object key);
    }

    /** Decides whether and when to try again. */
    @FunctionalInterface
    interface Retry {

        /** The time to wait before the next attempt, or {@code null} to give up. */
        @Nullable
        Duration waitAfter(Attempt attempt);
    }

    /** Stands in for a method that has failed. */
    @FunctionalInterface
    interface Fallback {

        /**
         * Throws the attempt's own failure to let it pass.
         *
         * @return what an {@link Invoker} of the method would: a value, a future, a publisher or a flow
         */
        @Nullable
        Object insteadOf(Attempt attempt) throws Throwable;
    }

    /** Decides whether a call may go on. */
    @FunctionalInterface
    interface Check {

        /**
         * Throws to refuse.
         *
         * @return {@code null} to let the call in. On a reactive method it may be a {@code Publisher} instead, which
         *     sees the subscriber's context, and completes to let the call in or fails to refuse it.
         */
        @Nullable
        Object check(Call call) throws Throwable;
    }

    /** Gets a call's value, with or without running the method. */
    @FunctionalInterface
    interface Around {

        /**
         * @param proceed runs the method each time it is asked. It never throws: a failure is in the future.
         * @return the value; this future is cancelled if the caller cancels
         */
        CompletableFuture<@Nullable Object> around(Call call, Supplier<CompletableFuture<@Nullable Object>> proceed);
    }
}
