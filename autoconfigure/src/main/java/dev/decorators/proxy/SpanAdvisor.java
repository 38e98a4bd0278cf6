package dev.decorators.proxy;

import dev.decorators.advice.Arrangement;
import dev.decorators.engine.DecoratedClass;
import dev.decorators.engine.DecoratedObject;
import dev.decorators.engine.Entrance;
import dev.decorators.engine.MethodChain;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.function.BiPredicate;
import org.aopalliance.aop.Advice;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Pointcut;
import org.springframework.aop.PointcutAdvisor;
import org.springframework.aop.support.StaticMethodMatcherPointcut;
import org.springframework.core.Ordered;

/**
 * Puts parts of chains on a proxy, at one place among its other advisors. Two shared ones let Spring create and order
 * the proxy; {@link Proxies#attach} then swaps them for ones that know their object.
 */
final class SpanAdvisor extends StaticMethodMatcherPointcut implements PointcutAdvisor, Ordered {

    private final int order;
    private final BiPredicate<Method, Class<?>> methods;
    private final SpanInterceptor interceptor;
    private final @Nullable Binding binding;

    private SpanAdvisor(
            int order, BiPredicate<Method, Class<?>> methods, SpanInterceptor interceptor, @Nullable Binding binding) {
        this.order = order;
        this.methods = methods;
        this.interceptor = interceptor;
        this.binding = binding;
    }

    static SpanAdvisor shared(int order, BiPredicate<Method, Class<?>> methods, SpanInterceptor interceptor) {
        return new SpanAdvisor(order, methods, interceptor, null);
    }

    static SpanAdvisor bound(Binding binding, Map<MethodChain, Arrangement.Span> spans, @Nullable Entrance entrance) {
        DecoratedClass decorated = binding.object().decoratedClass();
        return new SpanAdvisor(
                HIGHEST_PRECEDENCE,
                (method, type) -> spans.containsKey(decorated.find(method)),
                SpanInterceptor.bound(binding.object(), spans, entrance),
                binding);
    }

    /** The object that this advisor belongs to, unless it is shared. */
    @Nullable
    Binding binding() {
        return binding;
    }

    @Override
    public boolean matches(Method method, Class<?> targetClass) {
        return methods.test(method, targetClass);
    }

    @Override
    public Pointcut getPointcut() {
        return this;
    }

    @Override
    public Advice getAdvice() {
        return interceptor;
    }

    @Override
    public int getOrder() {
        return order;
    }

    /** Spring keys its cache of proxy classes on this text, so it must not vary by instance. */
    @Override
    public String toString() {
        return "Decorators";
    }

    record Binding(DecoratedObject object, Arrangement arrangement) {}
}
