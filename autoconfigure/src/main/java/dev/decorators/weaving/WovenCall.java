package dev.decorators.weaving;

import dev.decorators.engine.DecoratedObject;
import dev.decorators.engine.Entrance;
import dev.decorators.engine.MethodCall;
import dev.decorators.engine.MethodChain;
import org.jspecify.annotations.Nullable;

/** A call that entered through woven code, and goes through the rest of the chain with no other advice in between. */
final class WovenCall extends MethodCall {

    private final Entrance entrance;
    private final MethodChain chain;
    private final Object target;
    private final @Nullable Object[] values;
    private final WovenCalls.@Nullable Body body;

    /** @param body the method's body, if it can be run with just these values */
    WovenCall(
            Entrance entrance,
            MethodChain chain,
            Object target,
            @Nullable Object[] values,
            WovenCalls.@Nullable Body body) {
        this.entrance = entrance;
        this.chain = chain;
        this.target = target;
        this.values = values;
        this.body = body;
    }

    @Override
    public Object target() {
        return target;
    }

    @Override
    protected MethodChain chain() {
        return chain;
    }

    @Override
    protected @Nullable Object[] values() {
        return values;
    }

    /** AspectJ can run a method's body again with the same arguments. For others, the method is called anew. */
    @Override
    protected @Nullable Object proceed() throws Throwable {
        return body != null ? body.run() : entrance.call(chain, chain.size(), target, values);
    }

    @Override
    protected MethodCall withValues(@Nullable Object[] others) {
        return new WovenCall(entrance, chain, target, others, null);
    }

    @Override
    protected DecoratedObject object() {
        return entrance.object();
    }
}
