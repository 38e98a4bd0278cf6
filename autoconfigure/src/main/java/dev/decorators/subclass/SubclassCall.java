package dev.decorators.subclass;

import dev.decorators.engine.DecoratedObject;
import dev.decorators.engine.MethodCall;
import dev.decorators.engine.MethodChain;
import org.jspecify.annotations.Nullable;

/**
 * A call that entered through an override. Each method has a generated subclass of this, whose only fields are the
 * target and the arguments, unboxed.
 */
public abstract class SubclassCall extends MethodCall {

    protected abstract Gateway gateway();

    /** Which of the subclass's methods is called. */
    protected abstract int index();

    /** Runs the user's method. */
    protected abstract @Nullable Object body() throws Throwable;

    @Override
    protected abstract @Nullable Object[] values();

    @Override
    protected abstract MethodCall withValues(@Nullable Object[] others);

    @Override
    protected final MethodChain chain() {
        return gateway().chain(index());
    }

    @Override
    protected final DecoratedObject object() {
        return gateway().object();
    }

    @Override
    protected @Nullable Object proceed() throws Throwable {
        return body();
    }

    /** The call of a {@code suspend} function, which is a publisher inside its chain. */
    public abstract static class Suspending extends SubclassCall {

        @Override
        protected final Object proceed() {
            return chain().suspended(values(), continued -> ((SubclassCall) withValues(continued)).body());
        }
    }
}
