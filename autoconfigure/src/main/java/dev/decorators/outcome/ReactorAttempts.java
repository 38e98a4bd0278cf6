package dev.decorators.outcome;

import dev.decorators.Call;
import dev.decorators.Invoker;
import dev.decorators.Outcome;
import java.time.Duration;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.util.context.ContextView;
import reactor.util.retry.Retry;

/** One subscription to a method's publisher, and what may follow its failure: more attempts, or a fallback. */
final class ReactorAttempts {

    private final Outcome outcome;
    private final Call call;
    private final CallerContext caller;
    private final Publisher<?> first;
    private final ContextView context;
    private volatile int number = 1;
    private volatile boolean emitted;

    private ReactorAttempts(Outcome outcome, Call call, CallerContext caller, Publisher<?> first, ContextView context) {
        this.outcome = outcome;
        this.call = call;
        this.caller = context.isEmpty() ? caller : caller.and(context);
        this.first = first;
        this.context = context;
    }

    /** Calls the method now, as its caller expects. If it throws, that is the first attempt's failure. */
    static @Nullable Object of(
            Outcome outcome, Call call, Invoker next, Function<ReactorAttempts, Publisher<Object>> plan) {
        Object handle;
        try {
            handle = next.invoke(call);
        } catch (Throwable failure) {
            handle = Mono.error(failure);
        }
        if (handle == null || ReactorOutcome.hasSucceeded(handle)) {
            return handle;
        }
        Publisher<?> first = (Publisher<?>) handle;
        CallerContext caller = CallerContext.capture();
        Function<ContextView, Publisher<Object>> each =
                context -> plan.apply(new ReactorAttempts(outcome, call, caller, first, context));
        return outcome.kind() == Outcome.Kind.SINGLE
                ? Mono.deferContextual(context -> Mono.fromDirect(each.apply(context)))
                : Flux.deferContextual(each);
    }

    Publisher<Object> orFallenBack(Outcome.Fallback fallback) {
        Function<Throwable, Flux<Object>> instead = failure -> {
            FailedAttempt attempt = failed(failure);
            return Flux.from(asCaller(unused -> fallback.insteadOf(attempt))).onErrorMap(attempt::keptIn);
        };
        return Flux.<Object>from(first).onErrorResume(instead);
    }

    Publisher<Object> orRetried(Invoker next, Outcome.Retry retry) {
        return Flux.defer(() -> number == 1 ? Flux.<Object>from(first) : asCaller(next))
                .doOnNext(value -> emitted = true)
                .retryWhen(Retry.from(failures -> failures.concatMap(signal -> pause(retry, signal.failure()))));
    }

    private Mono<Long> pause(Outcome.Retry retry, Throwable failure) {
        FailedAttempt attempt = failed(failure);
        Duration wait;
        try {
            wait = emitted ? null : caller.waitAfter(retry, attempt);
        } catch (Throwable fault) {
            return Mono.error(attempt.keptIn(fault));
        }
        if (wait == null) {
            return Mono.error(failure);
        }
        number = attempt.number() + 1;
        return Mono.delay(Duration.ofNanos(Timers.nanos(wait)));
    }

    private FailedAttempt failed(Throwable failure) {
        return new FailedAttempt(call, number, failure, key -> context.getOrDefault(key, null));
    }

    private Publisher<Object> asCaller(Invoker work) {
        return ReactorOutcome.publisher(outcome.scope(work, (same, subscriber) -> caller), call);
    }
}
