package dev.decorators.proxy;

import static java.util.Objects.requireNonNull;

import dev.decorators.advice.Arrangement;
import dev.decorators.engine.DecoratedObject;
import dev.decorators.engine.Entrance;
import dev.decorators.engine.MethodCall;
import dev.decorators.engine.MethodChain;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.ProxyMethodInvocation;
import org.springframework.aop.framework.ReflectiveMethodInvocation;
import org.springframework.aop.support.AopUtils;

/** Takes a call from a proxy into one span of its chain, and out again to the advice further in. */
abstract class SpanInterceptor implements MethodInterceptor {

    private final @Nullable Entrance entrance;

    private SpanInterceptor(@Nullable Entrance entrance) {
        this.entrance = entrance;
    }

    /** For one object. */
    static SpanInterceptor bound(
            DecoratedObject object, Map<MethodChain, Arrangement.Span> spans, @Nullable Entrance entrance) {
        Map<Method, Optional<Arrangement.Span>> byMethod = new ConcurrentHashMap<>(4);
        return new SpanInterceptor(entrance) {
            @Override
            Arrangement.@Nullable Span spanOf(MethodInvocation invocation) {
                Method method = invocation.getMethod();
                Optional<Arrangement.Span> span = byMethod.get(method);
                if (span == null) {
                    span = Optional.ofNullable(spans.get(object.decoratedClass().find(method)));
                    byMethod.put(method, span);
                }
                return span.orElse(null);
            }

            @Override
            DecoratedObject objectOf(MethodInvocation invocation) {
                return object;
            }
        };
    }

    /** For any object, which is found from each call's target. */
    static SpanInterceptor shared(
            BiFunction<Method, Class<?>, Arrangement.@Nullable Span> spans, Function<Object, DecoratedObject> objects) {
        return new SpanInterceptor(null) {
            @Override
            Arrangement.@Nullable Span spanOf(MethodInvocation invocation) {
                return objectOf(invocation).decoratedClass().installed().isEmpty()
                        ? null
                        : spans.apply(
                                invocation.getMethod(), targetOf(invocation).getClass());
            }

            @Override
            DecoratedObject objectOf(MethodInvocation invocation) {
                return objects.apply(targetOf(invocation));
            }
        };
    }

    abstract Arrangement.@Nullable Span spanOf(MethodInvocation invocation);

    abstract DecoratedObject objectOf(MethodInvocation invocation);

    @Override
    public final @Nullable Object invoke(MethodInvocation invocation) throws Throwable {
        Arrangement.Span span = spanOf(invocation);
        if (span == null) {
            return invocation.proceed();
        }
        return span.chain()
                .from(span.from())
                .invoke(new ProxyCall(span, invocation.getArguments(), (ReflectiveMethodInvocation) invocation, this));
    }

    /** Calls the method, once the span and all advice inside it have run. */
    final @Nullable Object callMethod(MethodInvocation invocation, Arrangement.Span span, @Nullable Object[] arguments)
            throws Throwable {
        return span.direct()
                ? requireNonNull(entrance).call(span.chain(), span.to(), targetOf(invocation), arguments)
                : AopUtils.invokeJoinpointUsingReflection(invocation.getThis(), invocation.getMethod(), arguments);
    }

    /** A proxy that answers all calls from its advice, such as an HTTP client, has no other target than itself. */
    private static Object targetOf(MethodInvocation invocation) {
        Object target = invocation.getThis();
        return target != null ? target : ((ProxyMethodInvocation) invocation).getProxy();
    }

    private static final class ProxyCall extends MethodCall {

        private final Arrangement.Span span;
        private final @Nullable Object[] values;
        private final ReflectiveMethodInvocation invocation;
        private final SpanInterceptor interceptor;

        ProxyCall(
                Arrangement.Span span,
                @Nullable Object[] values,
                ReflectiveMethodInvocation invocation,
                SpanInterceptor interceptor) {
            this.span = span;
            this.values = values;
            this.invocation = invocation;
            this.interceptor = interceptor;
        }

        @Override
        public Object target() {
            return targetOf(invocation);
        }

        @Override
        protected MethodChain chain() {
            return span.chain();
        }

        @Override
        protected @Nullable Object[] values() {
            return values;
        }

        @Override
        protected boolean endsAt(int place) {
            return span.to() == place;
        }

        @Override
        protected @Nullable Object proceed() throws Throwable {
            return InnerAdvice.proceed(invocation, interceptor, span, values);
        }

        @Override
        protected MethodCall withValues(@Nullable Object[] others) {
            return new ProxyCall(span, others, invocation, interceptor);
        }

        @Override
        protected DecoratedObject object() {
            return interceptor.objectOf(invocation);
        }
    }
}
