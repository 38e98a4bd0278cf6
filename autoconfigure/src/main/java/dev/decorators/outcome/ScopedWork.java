package dev.decorators.outcome;

import dev.decorators.Call;
import dev.decorators.Invoker;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.util.context.Context;
import reactor.util.context.ContextView;

/**
 * One subscription that calls a reactive method, and subscribes to its result, inside a scope.
 *
 * <p>What the subscriber does with a signal is not the method's work, even if the signal comes while we subscribe. So
 * the last signal waits until the scope is left, and for a stream's values we step out of it.
 */
final class ScopedWork {

    /** All registries share one thread-local, so any will do to read it. */
    private static final ObservationRegistry OBSERVATIONS = ObservationRegistry.create();

    private final SafeScope scope;
    private final Invoker next;
    private final Call call;
    private final boolean suspending;
    private final Thread subscribing = Thread.currentThread();

    /** Only the subscribing thread touches these two. */
    private @Nullable AutoCloseable entered;

    private Observation.@Nullable Scope innermost;

    ScopedWork(SafeScoping scoping, Invoker next, Call call, ContextView context) {
        this.scope = scoping.start(call, key -> context.getOrDefault(key, null));
        this.next = next;
        Object continuation = call instanceof Resumable resumable ? resumable.continuation() : null;
        this.suspending = continuation != null;
        this.call = continuation == null ? call : ScopeElement.added((Resumable) call, continuation, scope);
    }

    Mono<Object> mono() {
        Mono<Object> work = new Mono<>() {
            @Override
            public void subscribe(CoreSubscriber<? super Object> subscriber) {
                run(new Outside(subscriber, false));
            }
        };
        Map<?, ?> added = scope.context();
        return ReactorOutcome.watched(
                added.isEmpty() ? work : work.contextWrite(Context.of(added)), scope.subscription());
    }

    Flux<Object> flux() {
        Flux<Object> work = new Flux<>() {
            @Override
            public void subscribe(CoreSubscriber<? super Object> subscriber) {
                run(new Outside(subscriber, true));
            }
        };
        Map<?, ?> added = scope.context();
        return ReactorOutcome.watched(
                added.isEmpty() ? work : work.contextWrite(Context.of(added)), scope.subscription());
    }

    private void run(Outside subscriber) {
        enter();
        try {
            Flux.from(ReactorOutcome.publisher(next, call)).hide().subscribe(subscriber);
        } finally {
            leave();
            subscriber.release();
        }
    }

    private void enter() {
        entered = scope.enter();
        innermost = OBSERVATIONS.getCurrentObservationScope();
    }

    private void leave() {
        AutoCloseable open = entered;
        if (open != null) {
            entered = null;
            scope.leave(open);
        }
    }

    private boolean isInside() {
        return Thread.currentThread() == subscribing && entered != null;
    }

    /** A tracer's scopes must close in order, or they stay on the thread. A coroutine has entered ours once more. */
    private boolean canStepOut() {
        return !suspending && OBSERVATIONS.getCurrentObservationScope() == innermost;
    }

    private final class Outside implements CoreSubscriber<Object> {

        private final CoreSubscriber<? super Object> subscriber;
        private final boolean stream;
        private volatile @Nullable Runnable held;

        Outside(CoreSubscriber<? super Object> subscriber, boolean stream) {
            this.stream = stream;
            this.subscriber = subscriber;
        }

        @Override
        public Context currentContext() {
            return subscriber.currentContext();
        }

        @Override
        public void onSubscribe(org.reactivestreams.Subscription subscription) {
            subscriber.onSubscribe(subscription);
        }

        @Override
        public void onNext(Object value) {
            if (isInside() && !stream) {
                end(() -> {
                    subscriber.onNext(value);
                    subscriber.onComplete();
                });
            } else if (isInside() && canStepOut()) {
                leave();
                subscriber.onNext(value);
                enter();
            } else {
                subscriber.onNext(value);
            }
        }

        @Override
        public void onError(Throwable failure) {
            end(() -> subscriber.onError(failure));
        }

        @Override
        public void onComplete() {
            end(subscriber::onComplete);
        }

        private void end(Runnable last) {
            if (held != null) {
                return;
            }
            if (isInside()) {
                held = last;
            } else {
                last.run();
            }
        }

        void release() {
            Runnable last = held;
            if (last != null) {
                last.run();
            }
        }
    }
}
