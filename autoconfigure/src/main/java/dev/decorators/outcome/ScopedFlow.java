package dev.decorators.outcome;

import kotlin.Unit;
import kotlin.coroutines.Continuation;
import kotlin.coroutines.ContinuationKt;
import kotlin.coroutines.CoroutineContext;
import kotlin.coroutines.SafeContinuation;
import kotlin.coroutines.intrinsics.IntrinsicsKt;
import kotlinx.coroutines.BuildersKt;
import kotlinx.coroutines.flow.Flow;
import kotlinx.coroutines.flow.FlowCollector;
import org.jspecify.annotations.Nullable;

/**
 * Collects a flow with more in its coroutine context, and hands each value to the collector outside of that.
 *
 * <p>{@code flowOn} would not do. It leaves thread-locals set while the flow is suspended, so other coroutines on the
 * thread would run with this one's caller and span.
 */
record ScopedFlow(Flow<Object> source, CoroutineContext added) implements Flow<Object> {

    @Override
    public @Nullable Object collect(FlowCollector<? super Object> collector, Continuation<? super Unit> collecting) {
        FlowCollector<Object> outside = (value, emitting) -> {
            SafeContinuation<Unit> emitted = new SafeContinuation<>(IntrinsicsKt.intercepted(emitting));
            ContinuationKt.<Unit>startCoroutine(
                    taking -> collector.emit(value, taking), new Resuming(collecting.getContext(), emitted));
            return emitted.getOrThrow();
        };
        return BuildersKt.<Unit>withContext(added, (scope, inside) -> source.collect(outside, inside), collecting);
    }

    /** Ends a step in one context by resuming work in another. */
    private record Resuming(CoroutineContext context, Continuation<Unit> next) implements Continuation<Unit> {

        @Override
        public CoroutineContext getContext() {
            return context;
        }

        @Override
        public void resumeWith(Object result) {
            next.resumeWith(result);
        }
    }
}
