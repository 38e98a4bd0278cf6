package dev.decorators.proxy;

import static java.util.Objects.requireNonNull;

import dev.decorators.engine.DecoratedClass;
import dev.decorators.engine.DecoratedObject;
import dev.decorators.engine.MethodCall;
import dev.decorators.engine.MethodChain;
import dev.decorators.engine.Section;
import java.util.function.Function;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.ProxyMethodInvocation;
import org.springframework.aop.framework.ReflectiveMethodInvocation;

/** Takes a call from a proxy into one section of its chain, and out again to Spring's inner advice. */
final class SectionInterceptor implements MethodInterceptor {

    private final Section section;
    private final @Nullable DecoratedObject object;
    private final @Nullable Function<Object, DecoratedObject> objects;

    /** Either the one object that this serves, or a way to find it from a call's target. */
    SectionInterceptor(
            Section section, @Nullable DecoratedObject object, @Nullable Function<Object, DecoratedObject> objects) {
        this.section = section;
        this.object = object;
        this.objects = objects;
    }

    @Nullable
    DecoratedObject object() {
        return object;
    }

    @Override
    public @Nullable Object invoke(MethodInvocation invocation) throws Throwable {
        MethodChain chain = objectOf(invocation).decoratedClass().enter(invocation.getMethod(), DecoratedClass::find);
        if (chain == null) {
            return invocation.proceed();
        }
        return chain.invoker(section)
                .invoke(new ProxyCall(chain, invocation.getArguments(), (ReflectiveMethodInvocation) invocation, this));
    }

    private DecoratedObject objectOf(MethodInvocation invocation) {
        return object != null ? object : requireNonNull(objects).apply(targetOf(invocation));
    }

    /** A proxy that answers all calls from its advice, such as an HTTP client, has no other target than itself. */
    private static Object targetOf(MethodInvocation invocation) {
        Object target = invocation.getThis();
        return target != null ? target : ((ProxyMethodInvocation) invocation).getProxy();
    }

    private static final class ProxyCall extends MethodCall {

        private final ReflectiveMethodInvocation invocation;
        private final SectionInterceptor interceptor;

        ProxyCall(
                MethodChain chain,
                @Nullable Object[] values,
                ReflectiveMethodInvocation invocation,
                SectionInterceptor interceptor) {
            super(chain, values);
            this.invocation = invocation;
            this.interceptor = interceptor;
        }

        @Override
        public Object target() {
            return targetOf(invocation);
        }

        @Override
        protected @Nullable Object proceed() throws Throwable {
            return InnerAdvice.proceed(invocation, interceptor, chain, values);
        }

        @Override
        protected MethodCall withValues(@Nullable Object[] others) {
            return new ProxyCall(chain, others, invocation, interceptor);
        }

        @Override
        protected DecoratedObject object() {
            return interceptor.objectOf(invocation);
        }
    }
}
