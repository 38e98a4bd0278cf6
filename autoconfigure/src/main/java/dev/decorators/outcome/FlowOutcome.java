package dev.decorators.outcome;

import static java.util.Objects.requireNonNull;

import dev.decorators.Call;
import dev.decorators.Invoker;
import dev.decorators.Outcome;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Supplier;
import kotlin.Unit;
import kotlin.coroutines.Continuation;
import kotlin.coroutines.CoroutineContext;
import kotlin.jvm.functions.Function3;
import kotlinx.coroutines.TimeoutKt;
import kotlinx.coroutines.flow.Flow;
import kotlinx.coroutines.flow.FlowCollector;
import kotlinx.coroutines.flow.FlowKt;
import kotlinx.coroutines.reactive.ReactiveFlowKt;
import kotlinx.coroutines.reactor.ReactorContext;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import reactor.util.context.Context;

/**
 * The outcome of a Kotlin {@code Flow}. It uses Flow's own operators, because a detour through Reactor would buffer
 * the values and run the flow outside its collector's context.
 */
record FlowOutcome(Class<?> valueType, Masking masking) implements Outcome {

    /** Java cannot name this operator. */
    private static final Method CATCH = ClassUtils.getMethod(FlowKt.class, "catch", Flow.class, Function3.class);

    static Outcome of(Class<?> valueType, Masking masking) {
        return new FlowOutcome(valueType, masking);
    }

    @Override
    public Kind kind() {
        return Kind.STREAM;
    }

    @Override
    public Invoker observe(Invoker next, Observer observer) {
        SafeObserver safe = new SafeObserver(observer, masking);
        return call -> {
            SafeObserver assembled = safe.assemble(call);
            Object handle = assembled.handleOf(next, call);
            return handle == null ? null : deferred(context -> watched(flow(handle), assembled.subscription(call)));
        };
    }

    @Override
    public Invoker scope(Invoker next, Scoping scoping) {
        SafeScoping safe = new SafeScoping(scoping, new Faults(masking));
        return call -> {
            SafeScoping assembled = safe.assemble(call);
            return deferred(collecting -> {
                Context context = reactorContext(collecting);
                SafeScope scope = assembled.start(call, key -> context.getOrDefault(key, null));
                Map<?, ?> added = scope.context();
                CoroutineContext inside = new ScopeElement(scope);
                if (!added.isEmpty()) {
                    inside = inside.plus(new ReactorContext(context.putAllMap(added)));
                }
                return watched(new ScopedFlow(invoked(next, call), inside), scope.subscription());
            });
        };
    }

    @Override
    public Invoker map(Invoker next, Mapper mapper) {
        return call -> {
            Object handle = next.invoke(call);
            return handle == null ? null : mapped(flow(handle), mapper);
        };
    }

    @Override
    public Invoker recover(Invoker next, Recovery recovery) {
        return call -> {
            Object handle;
            try {
                handle = next.invoke(call);
            } catch (Throwable failure) {
                Object value = recovery.recover(failure);
                return value == null ? FlowKt.emptyFlow() : FlowKt.flowOf(value);
            }
            return handle == null
                    ? null
                    : caught(flow(handle), failure -> {
                        Object value = Coroutines.unchecked(() -> recovery.recover(failure));
                        return value == null ? FlowKt.emptyFlow() : FlowKt.flowOf(value);
                    });
        };
    }

    @Override
    public Invoker fallBack(Invoker next, Fallback fallback) {
        return call -> FlowAttempts.of(this, call, next, attempts -> attempts.orFallenBack(fallback));
    }

    @Override
    public Invoker retry(Invoker next, Retry retry) {
        return call -> FlowAttempts.of(this, call, next, attempts -> attempts.orRetried(next, retry));
    }

    @Override
    public Invoker limit(Invoker next, Duration limit, Function<Call, Throwable> expiry) {
        Limit limited = Limit.of(this, next, limit, expiry);
        long millis = millis(limited.nanos());
        return call -> {
            Object handle = limited.invoke(call, limited.due());
            return handle == null
                    ? null
                    : deferred(context -> limited(flow(handle), millis, () -> limited.failure(call)));
        };
    }

    @Override
    public Invoker guard(Invoker next, Check check) {
        return call -> FlowKt.flatMapConcat(
                ReactiveFlowKt.asFlow(ReactorOutcome.passed(check, call).thenReturn(true)), (passed, continuation) -> {
                    Object handle = Coroutines.unchecked(() -> next.invoke(call));
                    return handle == null ? FlowKt.emptyFlow() : handle;
                });
    }

    @Override
    public Invoker around(Invoker next, Around around) {
        throw ReactorOutcome.notOneValue();
    }

    /** Goes on with another flow when the source fails. */
    static Flow<Object> caught(Flow<Object> source, Function<Throwable, Flow<Object>> instead) {
        Function3<FlowCollector<Object>, Throwable, Continuation<Unit>, Object> handler =
                (collector, failure, continuation) -> instead.apply(failure).collect(collector, continuation);
        return flow(requireNonNull(ReflectionUtils.invokeMethod(CATCH, null, source, handler)));
    }

    static Context reactorContext(CoroutineContext collecting) {
        ReactorContext carried = collecting.get(ReactorContext.Key);
        return carried == null ? Context.empty() : carried.getContext();
    }

    /** Rounded up, since coroutines take no time for less than a millisecond. */
    static long millis(long nanos) {
        return (nanos + 999_999) / 1_000_000;
    }

    private static Flow<Object> limited(Flow<Object> source, long millis, Supplier<Throwable> expiry) {
        AtomicBoolean finished = new AtomicBoolean();
        Flow<Object> marked = FlowKt.onCompletion(source, (downstream, failure, completion) -> {
            finished.set(failure == null);
            return Unit.INSTANCE;
        });
        Flow<Object> cut = (collector, continuation) -> TimeoutKt.<Unit>withTimeoutOrNull(
                millis, (scope, inner) -> marked.collect(collector, inner), continuation);
        return FlowKt.onCompletion(
                cut,
                (downstream, failure, completion) -> failure != null || finished.get()
                        ? Unit.INSTANCE
                        : Coroutines.unchecked(() -> Futures.rethrow(expiry.get())));
    }

    /** Calls the method at each collection. */
    static Flow<Object> invoked(Invoker next, Call call) {
        return deferred(context -> {
            Object handle = Coroutines.unchecked(() -> next.invoke(call));
            return handle == null ? FlowKt.emptyFlow() : flow(handle);
        });
    }

    static Flow<Object> deferred(Function<CoroutineContext, Flow<Object>> source) {
        return (collector, continuation) ->
                source.apply(continuation.getContext()).collect(collector, continuation);
    }

    private static Flow<Object> watched(Flow<Object> source, Subscription subscription) {
        Flow<Object> counted = mapped(source, value -> {
            subscription.item();
            return value;
        });
        return FlowKt.onCompletion(counted, (downstream, failure, completion) -> {
            if (failure == null) {
                subscription.completeStream();
            } else if (failure instanceof CancellationException) {
                subscription.cancel();
            } else {
                subscription.fail(failure);
            }
            return Unit.INSTANCE;
        });
    }

    static Flow<Object> mapped(Flow<Object> source, Mapper mapper) {
        return (collector, continuation) -> source.collect(
                (value, emission) -> collector.emit(Coroutines.unchecked(() -> mapper.map(value)), emission),
                continuation);
    }

    @SuppressWarnings("unchecked")
    static Flow<Object> flow(Object handle) {
        return (Flow<Object>) handle;
    }
}
