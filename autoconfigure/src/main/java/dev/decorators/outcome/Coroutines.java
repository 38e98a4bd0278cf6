package dev.decorators.outcome;

import dev.decorators.Outcome;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import kotlin.Unit;
import kotlin.coroutines.Continuation;
import kotlin.coroutines.CoroutineContext;
import kotlin.reflect.KFunction;
import kotlin.reflect.jvm.ReflectJvmMapping;
import kotlinx.coroutines.Job;
import kotlinx.coroutines.flow.Flow;
import kotlinx.coroutines.reactive.ReactiveFlowKt;
import kotlinx.coroutines.reactor.MonoKt;
import kotlinx.coroutines.reactor.ReactorFlowKt;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.core.MethodParameter;
import reactor.core.publisher.Mono;

/** Turns a {@code suspend} function into a publisher and back, as Spring's proxies do, for calls that have no proxy. */
public final class Coroutines {

    private final boolean flow;
    private final boolean unit;

    /** A bridge for one {@code suspend} function. */
    public Coroutines(Method method) {
        this.flow = Outcomes.returnsFlow(method);
        this.unit = new MethodParameter(method, -1).getParameterType() == void.class;
    }

    /** A publisher that runs {@code body}, which is given a new continuation, in the context of the caller's. */
    public Object toPublisher(Object continuation, Outcome.Mapper body) {
        Mono<Object> result = MonoKt.mono(
                        ((Continuation<?>) continuation).getContext().minusKey(Job.Key),
                        (scope, inner) -> unchecked(() -> body.map(inner)))
                .filter(value -> value != Unit.INSTANCE);
        return flow ? result.flatMapMany(value -> ReactorFlowKt.asFlux((Flow<?>) value)) : result;
    }

    /** What the function must return to its caller, given what the chain returned. */
    @SuppressWarnings("unchecked")
    public @Nullable Object fromPublisher(@Nullable Object result, Object continuation) {
        if (flow && result instanceof Publisher<?> publisher) {
            return ReactiveFlowKt.asFlow(publisher);
        }
        Mono<Object> value = result instanceof Mono<?> mono ? mono.cast(Object.class) : Mono.justOrEmpty(result);
        return MonoKt.awaitSingleOrNull(
                unit ? value.thenReturn(Unit.INSTANCE) : value, (Continuation<Object>) continuation);
    }

    /** The caller's context without its job, if that is what the key asks for. */
    static @Nullable Object contextOf(Object continuation, Object key) {
        return key == CoroutineContext.class
                ? ((Continuation<?>) continuation).getContext().minusKey(Job.Key)
                : null;
    }

    /** A continuation always takes a boxed value, but {@code Int} is to Kotlin what {@code int} is to Java. */
    static Class<?> valueType(Method method, Class<?> boxed) {
        if (boxed == Unit.class) {
            return void.class;
        }
        KFunction<?> function = ReflectJvmMapping.getKotlinFunction(method);
        boolean nullable = function == null || function.getReturnType().isMarkedNullable();
        return nullable ? boxed : MethodType.methodType(boxed).unwrap().returnType();
    }

    /** Kotlin has no checked exceptions, so its function types declare none and may throw any. */
    @SuppressWarnings("unchecked")
    static <E extends Throwable> @Nullable Object unchecked(Block block) throws E {
        try {
            return block.run();
        } catch (Throwable failure) {
            throw (E) failure;
        }
    }

    interface Block {
        @Nullable
        Object run() throws Throwable;
    }
}
