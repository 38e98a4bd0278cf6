package dev.decorators.outcome;

import dev.decorators.Call;
import kotlin.coroutines.AbstractCoroutineContextElement;
import kotlin.coroutines.Continuation;
import kotlin.coroutines.CoroutineContext;
import kotlinx.coroutines.ThreadContextElement;

/** Enters a scope each time that a coroutine resumes. */
final class ScopeElement extends AbstractCoroutineContextElement implements ThreadContextElement<AutoCloseable> {

    private final SafeScope scope;

    ScopeElement(SafeScope scope) {
        super(new Site(scope.faults()));
        this.scope = scope;
    }

    @SuppressWarnings("unchecked")
    static Call added(Resumable call, Object continuation, SafeScope scope) {
        Continuation<Object> caller = (Continuation<Object>) continuation;
        CoroutineContext context = caller.getContext().plus(new ScopeElement(scope));
        return call.withContinuation(new Continuation<Object>() {
            @Override
            public CoroutineContext getContext() {
                return context;
            }

            @Override
            public void resumeWith(Object result) {
                caller.resumeWith(result);
            }
        });
    }

    @Override
    public AutoCloseable updateThreadContext(CoroutineContext context) {
        return scope.enter();
    }

    @Override
    public void restoreThreadContext(CoroutineContext context, AutoCloseable entered) {
        scope.leave(entered);
    }

    /** Equal for all calls through one use of a decorator, so that a recursive call's scope replaces its caller's. */
    private record Site(Object identity) implements CoroutineContext.Key<ScopeElement> {}
}
