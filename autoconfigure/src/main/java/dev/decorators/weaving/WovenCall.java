package dev.decorators.weaving;

import dev.decorators.engine.DecoratedObject;
import dev.decorators.engine.MethodCall;
import dev.decorators.engine.MethodChain;
import dev.decorators.engine.Section;
import org.jspecify.annotations.Nullable;

/** A call that entered through woven code. With no advice of Spring's in between, the guards lead straight on. */
final class WovenCall extends MethodCall {

    private final DecoratedObject object;
    private final Section section;
    private final Object target;
    private final WovenCalls.@Nullable Body body;

    /** @param body the method's body, if it can be run with just these values */
    WovenCall(
            DecoratedObject object,
            MethodChain chain,
            Section section,
            Object target,
            @Nullable Object[] values,
            WovenCalls.@Nullable Body body) {
        super(chain, values);
        this.object = object;
        this.section = section;
        this.target = target;
        this.body = body;
    }

    @Nullable
    Object start() throws Throwable {
        return chain.invoker(section).invoke(this);
    }

    @Override
    public Object target() {
        return target;
    }

    @Override
    protected @Nullable Object proceed() throws Throwable {
        if (section == Section.GUARDS) {
            return new WovenCall(object, chain, Section.REST, target, values, body).start();
        }
        return body != null ? body.run() : WovenCalls.callBody(chain, target, values);
    }

    @Override
    protected MethodCall withValues(@Nullable Object[] others) {
        return new WovenCall(object, chain, section, target, others, null);
    }

    @Override
    protected DecoratedObject object() {
        return object;
    }
}
