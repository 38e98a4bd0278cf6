package dev.decorators.outcome;

import dev.decorators.Call;
import dev.decorators.Invoker;
import dev.decorators.Outcome;
import java.lang.reflect.Method;
import java.util.concurrent.CancellationException;
import kotlin.Unit;
import kotlin.coroutines.Continuation;
import kotlin.jvm.functions.Function3;
import kotlinx.coroutines.flow.Flow;
import kotlinx.coroutines.flow.FlowCollector;
import kotlinx.coroutines.flow.FlowKt;
import kotlinx.coroutines.reactive.ReactiveFlowKt;
import org.springframework.util.ClassUtils;

/**
 * The outcome of a Kotlin {@code Flow}. It uses Flow's own operators, because a detour through Reactor would buffer
 * the values and run the flow outside its collector's context.
 */
record FlowOutcome(Class<?> valueType) implements Outcome {

    static Outcome of(Class<?> valueType) {
        return new FlowOutcome(valueType);
    }

    @Override
    public Kind kind() {
        return Kind.STREAM;
    }

    @Override
    public Invoker observe(Invoker next, Observer observer) {
        SafeObserver safe = new SafeObserver(observer);
        return call -> {
            SafeObserver assembled = safe.assemble(call);
            Object handle = assembled.handleOf(next, call);
            return handle == null ? null : observed(flow(handle), assembled, call);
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
        // Java cannot name this operator: it is called "catch".
        Method operator = ClassUtils.getMethod(FlowKt.class, "catch", Flow.class, Function3.class);
        Function3<FlowCollector<Object>, Throwable, Continuation<Unit>, Object> handler =
                (collector, failure, continuation) -> {
                    Object value = Coroutines.unchecked(() -> recovery.recover(failure));
                    return value == null ? Unit.INSTANCE : collector.emit(value, continuation);
                };
        return call -> {
            Object handle;
            try {
                handle = next.invoke(call);
            } catch (Throwable failure) {
                Object value = recovery.recover(failure);
                return value == null ? FlowKt.emptyFlow() : FlowKt.flowOf(value);
            }
            return handle == null ? null : operator.invoke(null, handle, handler);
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

    private static Flow<Object> observed(Flow<Object> source, SafeObserver observer, Call call) {
        return (collector, continuation) -> {
            Subscription subscription = new Subscription(observer, call);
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
                    })
                    .collect(collector, continuation);
        };
    }

    private static Flow<Object> mapped(Flow<Object> source, Mapper mapper) {
        return (collector, continuation) -> source.collect(
                (value, emission) -> collector.emit(Coroutines.unchecked(() -> mapper.map(value)), emission),
                continuation);
    }

    @SuppressWarnings("unchecked")
    private static Flow<Object> flow(Object handle) {
        return (Flow<Object>) handle;
    }
}
