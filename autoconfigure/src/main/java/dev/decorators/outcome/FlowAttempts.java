package dev.decorators.outcome;

import dev.decorators.Call;
import dev.decorators.Invoker;
import dev.decorators.Outcome;
import java.time.Duration;
import java.util.function.Function;
import kotlinx.coroutines.DelayKt;
import kotlinx.coroutines.flow.Flow;
import kotlinx.coroutines.flow.FlowKt;
import org.jspecify.annotations.Nullable;
import reactor.util.context.ContextView;

/** One collection of a method's flow, and what may follow its failure: more attempts, or a fallback. */
final class FlowAttempts {

    private final Outcome outcome;
    private final Call call;
    private final CallerContext caller;
    private final Flow<Object> first;
    private final ContextView context;
    private int number = 1;
    private long waitMillis;
    private boolean emitted;

    private FlowAttempts(Outcome outcome, Call call, CallerContext caller, Flow<Object> first, ContextView context) {
        this.outcome = outcome;
        this.call = call;
        this.caller = context.isEmpty() ? caller : caller.and(context);
        this.first = first;
        this.context = context;
    }

    /** Calls the method now, as its caller expects. If it throws, that is the first attempt's failure. */
    static @Nullable Object of(Outcome outcome, Call call, Invoker next, Function<FlowAttempts, Flow<Object>> plan) {
        Object handle;
        try {
            handle = next.invoke(call);
        } catch (Throwable failure) {
            handle = failing(failure);
        }
        if (handle == null) {
            return null;
        }
        Flow<Object> first = FlowOutcome.flow(handle);
        CallerContext caller = CallerContext.capture();
        return FlowOutcome.deferred(collecting ->
                plan.apply(new FlowAttempts(outcome, call, caller, first, FlowOutcome.reactorContext(collecting))));
    }

    Flow<Object> orFallenBack(Outcome.Fallback fallback) {
        return FlowOutcome.caught(first, failure -> {
            FailedAttempt attempt = failed(failure);
            return FlowOutcome.caught(
                    asCaller(unused -> fallback.insteadOf(attempt)), second -> failing(attempt.keptIn(second)));
        });
    }

    Flow<Object> orRetried(Invoker next, Outcome.Retry retry) {
        Flow<Object> attempts = FlowOutcome.deferred(collecting -> number == 1
                ? first
                : FlowKt.onStart(asCaller(next), (collector, start) -> DelayKt.delay(waitMillis, start)));
        Flow<Object> noted = FlowOutcome.mapped(attempts, value -> {
            emitted = true;
            return value;
        });
        return FlowKt.retryWhen(
                noted, (collector, failure, index, continuation) -> Coroutines.unchecked(() -> again(retry, failure)));
    }

    private boolean again(Outcome.Retry retry, Throwable failure) throws Throwable {
        Duration wait = emitted ? null : caller.waitAfter(retry, failed(failure));
        if (wait == null) {
            return false;
        }
        number++;
        // A wait of nothing would not look for cancellation.
        waitMillis = Math.max(1, FlowOutcome.millis(Timers.nanos(wait)));
        return true;
    }

    private FailedAttempt failed(Throwable failure) {
        return new FailedAttempt(call, number, failure, key -> context.getOrDefault(key, null));
    }

    private Flow<Object> asCaller(Invoker work) {
        return FlowOutcome.invoked(outcome.scope(work, (same, subscriber) -> caller), call);
    }

    private static Flow<Object> failing(Throwable failure) {
        return (collector, continuation) -> Coroutines.unchecked(() -> Futures.rethrow(failure));
    }
}
