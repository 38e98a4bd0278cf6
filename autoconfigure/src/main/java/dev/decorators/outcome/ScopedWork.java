package dev.decorators.outcome;

import dev.decorators.Call;
import dev.decorators.Invoker;
import dev.decorators.Outcome.Scope;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.util.context.Context;
import reactor.util.context.ContextView;

/** One subscription that calls a reactive method, and subscribes to its result, inside a scope. */
final class ScopedWork {

    private final SafeScoping scoping;
    private final Scope scope;
    private final Invoker next;
    private final Call call;
    private final boolean suspending;
    private final Thread subscribing = Thread.currentThread();

    /** Only the subscribing thread touches this. */
    private @Nullable AutoCloseable entered;

    ScopedWork(SafeScoping scoping, Invoker next, Call call, ContextView context) {
        this.scoping = scoping;
        this.scope = scoping.start(call, key -> context.getOrDefault(key, null));
        this.next = next;
        Object continuation = call instanceof Resumable resumable ? resumable.continuation() : null;
        this.suspending = continuation != null;
        this.call = continuation == null ? call : ScopeElement.added((Resumable) call, continuation, scoping, scope);
    }

    Mono<Object> mono() {
        Mono<Object> work = new Mono<>() {
            @Override
            public void subscribe(CoreSubscriber<? super Object> subscriber) {
                run(new Outside(subscriber, false));
            }
        };
        Map<?, ?> added = scoping.contextOf(scope);
        return ReactorOutcome.watched(
                added.isEmpty() ? work : work.contextWrite(Context.of(added)), scoping.subscription(scope));
    }

    Flux<Object> flux() {
        Flux<Object> work = new Flux<>() {
            @Override
            public void subscribe(CoreSubscriber<? super Object> subscriber) {
                run(new Outside(subscriber, true));
            }
        };
        Map<?, ?> added = scoping.contextOf(scope);
        return ReactorOutcome.watched(
                added.isEmpty() ? work : work.contextWrite(Context.of(added)), scoping.subscription(scope));
    }

    private void run(Outside subscriber) {
        entered = scoping.enter(scope);
        try {
            Flux.from(ReactorOutcome.publisher(next, call)).hide().subscribe(subscriber);
        } finally {
            leave();
        }
    }

    private void leave() {
        AutoCloseable open = entered;
        if (open != null) {
            entered = null;
            scoping.leave(open);
        }
    }

    /** A coroutine has entered the scope once more on top of us, and scopes must close in order. */
    private boolean stepOut() {
        boolean inside = Thread.currentThread() == subscribing && entered != null && !suspending;
        if (inside) {
            leave();
        }
        return inside;
    }

    /** What the subscriber does with a signal is not the method's work, even if it comes while we subscribe. */
    private final class Outside implements CoreSubscriber<Object> {

        private final CoreSubscriber<? super Object> subscriber;
        private final boolean stream;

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
            boolean left = stepOut();
            subscriber.onNext(value);
            if (left && stream) {
                entered = scoping.enter(scope);
            }
        }

        @Override
        public void onError(Throwable failure) {
            stepOut();
            subscriber.onError(failure);
        }

        @Override
        public void onComplete() {
            stepOut();
            subscriber.onComplete();
        }
    }
}
