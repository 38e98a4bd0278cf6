package dev.decorators.outcome;

import dev.decorators.Call;
import dev.decorators.CannotDecorateException;
import dev.decorators.Invoker;
import dev.decorators.Outcome;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.SynchronousSink;

/** The outcome of a {@code Mono} or {@code Flux}, which is also what Spring turns a {@code suspend} function into. */
record ReactorOutcome(Kind kind, Class<?> valueType, Masking masking) implements Outcome {

    private static final Class<?> JUST = Mono.just(true).getClass();

    static Outcome of(Kind kind, Class<?> valueType, Masking masking) {
        return new ReactorOutcome(kind, valueType, masking);
    }

    @Override
    public Invoker observe(Invoker next, Observer observer) {
        SafeObserver safe = new SafeObserver(observer, masking);
        return call -> {
            SafeObserver assembled = safe.assemble(call);
            Object handle = assembled.handleOf(next, call);
            if (handle instanceof Mono<?> mono) {
                return Mono.defer(() -> watched(mono, assembled.subscription(call)));
            }
            return handle == null ? null : Flux.defer(() -> watched(flux(handle), assembled.subscription(call)));
        };
    }

    @Override
    public Invoker scope(Invoker next, Scoping scoping) {
        SafeScoping safe = new SafeScoping(scoping, new Faults(masking));
        return call -> {
            SafeScoping assembled = safe.assemble(call);
            return kind == Kind.SINGLE
                    ? Mono.deferContextual(context -> new ScopedWork(assembled, next, call, context).mono())
                    : Flux.deferContextual(context -> new ScopedWork(assembled, next, call, context).flux());
        };
    }

    @Override
    public Invoker map(Invoker next, Mapper mapper) {
        BiConsumer<Object, SynchronousSink<Object>> each = (value, sink) -> {
            try {
                Object mapped = mapper.map(value);
                if (mapped != null) {
                    sink.next(mapped);
                }
            } catch (Throwable failure) {
                sink.error(failure);
            }
        };
        return call -> {
            Object handle = next.invoke(call);
            if (handle instanceof Mono<?> mono) {
                return mono.handle(each);
            }
            return handle == null ? null : flux(handle).handle(each);
        };
    }

    @Override
    public Invoker recover(Invoker next, Recovery recovery) {
        return call -> {
            Object handle;
            try {
                handle = next.invoke(call);
            } catch (Throwable failure) {
                return declared(Mono.justOrEmpty(recovery.recover(failure)));
            }
            if (handle instanceof Mono<?> mono) {
                return mono.cast(Object.class).onErrorResume(failure -> recovered(recovery, failure));
            }
            return handle == null ? null : flux(handle).onErrorResume(failure -> recovered(recovery, failure));
        };
    }

    @Override
    public Invoker fallBack(Invoker next, Fallback fallback) {
        return call -> ReactorAttempts.of(this, call, next, attempts -> attempts.orFallenBack(fallback));
    }

    @Override
    public Invoker retry(Invoker next, Retry retry) {
        return call -> ReactorAttempts.of(this, call, next, attempts -> attempts.orRetried(next, retry));
    }

    @Override
    public Invoker limit(Invoker next, Duration limit, Function<Call, Throwable> expiry) {
        Limit limited = Limit.of(this, next, limit, expiry);
        Duration time = Duration.ofNanos(limited.nanos());
        return call -> {
            Object handle = limited.invoke(call, limited.due());
            if (handle == null || hasSucceeded(handle)) {
                return handle;
            }
            Mono<Object> expired = Mono.error(() -> limited.failure(call));
            return handle instanceof Mono<?> mono
                    ? mono.cast(Object.class).timeout(time, expired)
                    : limited(flux(handle), time, expired);
        };
    }

    @Override
    public Invoker guard(Invoker next, Check check) {
        return call -> kind == Kind.SINGLE
                ? passed(check, call).then(Mono.defer(() -> Mono.from(publisher(next, call))))
                : passed(check, call).thenMany(Flux.defer(() -> publisher(next, call)));
    }

    @Override
    public Invoker around(Invoker next, Around around) {
        if (kind == Kind.STREAM) {
            throw notOneValue();
        }
        return call -> Mono.deferContextual(context -> Mono.fromFuture(around.around(
                call,
                () -> Mono.from(publisher(next, call)).contextWrite(context).toFuture())));
    }

    /** Runs the check at each subscription, and completes if it passes. */
    static Mono<Void> passed(Check check, Call call) {
        return Flux.defer(() -> publisher(check::check, call)).then();
    }

    static CannotDecorateException notOneValue() {
        return new CannotDecorateException(
                "it needs one value and the method yields a stream of them",
                "Yield the values as one list, or remove the annotation.");
    }

    static <T> Mono<T> watched(Mono<T> mono, Subscription subscription) {
        return mono.doOnSuccess(subscription::complete)
                .doOnError(subscription::fail)
                .doOnCancel(subscription::cancel);
    }

    static <T> Flux<T> watched(Flux<T> flux, Subscription subscription) {
        return flux.doOnNext(item -> subscription.item())
                .doOnComplete(subscription::completeStream)
                .doOnError(subscription::fail)
                .doOnCancel(subscription::cancel);
    }

    /** Whether the publisher holds its result already, and so can neither fail nor be late. */
    static boolean hasSucceeded(Object handle) {
        return handle.getClass() == JUST || handle == Mono.empty();
    }

    /** Flux's own timeout is for each item. */
    private static Flux<Object> limited(Flux<Object> source, Duration limit, Mono<Object> expired) {
        return Flux.defer(() -> {
            AtomicReference<Mono<Object>> end = new AtomicReference<>();
            // Who comes second stays silent: being cancelled may end the source, on a thread that was interrupted for
            // it.
            UnaryOperator<Mono<Object>> endWith = last -> end.compareAndSet(null, last) ? Mono.empty() : Mono.never();
            return source.concatWith(Mono.defer(() -> endWith.apply(Mono.empty())))
                    .onErrorResume(failure -> endWith.apply(Mono.error(failure)))
                    .takeUntilOther(Mono.delay(limit)
                            .flatMap(tick -> endWith.apply(expired).thenReturn(tick)))
                    .concatWith(Mono.defer(end::get));
        });
    }

    private Object declared(Mono<?> mono) {
        return kind == Kind.SINGLE ? mono : mono.flux();
    }

    private static Mono<Object> recovered(Recovery recovery, Throwable failure) {
        try {
            return Mono.justOrEmpty(recovery.recover(failure));
        } catch (Throwable thrown) {
            return Mono.error(thrown);
        }
    }

    @SuppressWarnings("unchecked")
    static Publisher<Object> publisher(Invoker invoker, Call call) {
        try {
            Object handle = invoker.invoke(call);
            return handle == null ? Mono.empty() : (Publisher<Object>) handle;
        } catch (Throwable failure) {
            return Mono.error(failure);
        }
    }

    private static Flux<Object> flux(Object handle) {
        return Flux.from((Publisher<?>) handle);
    }
}
