package dev.decorators.proxy;

import dev.decorators.advice.Arrangement;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.ReflectiveMethodInvocation;
import org.springframework.aop.interceptor.ExposeInvocationInterceptor;

/**
 * Runs the advice inside one of our interceptors, and the method, afresh each time.
 *
 * <p>Spring's {@code proceed()} works once. Its {@code invocableClone()} costs about as much as the proxy itself, and
 * clones share the map in which AspectJ advice keeps its arguments, so they mix them up between retries and threads.
 * So this starts a new invocation over the rest of the advice, or with none left, calls the method.
 */
final class InnerAdvice extends ReflectiveMethodInvocation {

    private static final VarHandle ADVICE = adviceField();
    private static final String JOIN_POINT = "org.aspectj.lang.JoinPoint";

    private final ReflectiveMethodInvocation outer;
    private final SpanInterceptor from;
    private final Arrangement.Span span;

    private InnerAdvice(
            ReflectiveMethodInvocation outer,
            SpanInterceptor from,
            Arrangement.Span span,
            @Nullable Object[] arguments,
            List<Object> advice) {
        super(outer.getProxy(), outer.getThis(), outer.getMethod(), arguments, classOf(outer.getThis()), advice);
        this.outer = outer;
        this.from = from;
        this.span = span;
    }

    @SuppressWarnings("unchecked")
    static @Nullable Object proceed(
            ReflectiveMethodInvocation invocation,
            SpanInterceptor from,
            Arrangement.Span span,
            @Nullable Object[] arguments)
            throws Throwable {
        List<Object> advice = (List<Object>) ADVICE.get(invocation);
        int size = advice.size();
        if (advice.get(size - 1) == from) {
            return from.callMethod(invocation, span, arguments);
        }
        InnerAdvice inner = new InnerAdvice(
                invocation, from, span, arguments.clone(), advice.subList(advice.indexOf(from) + 1, size));
        // AspectJ advice finds its invocation in a thread-local, which an outer interceptor has set for another one.
        return isExposed(invocation) ? ExposeInvocationInterceptor.INSTANCE.invoke(inner) : inner.proceed();
    }

    @Override
    protected @Nullable Object invokeJoinpoint() throws Throwable {
        return from.callMethod(this, span, arguments);
    }

    @Override
    public @Nullable Object getUserAttribute(String key) {
        Object own = super.getUserAttribute(key);
        return own != null || key.equals(JOIN_POINT) ? own : outer.getUserAttribute(key);
    }

    private static boolean isExposed(ReflectiveMethodInvocation invocation) {
        return ((List<?>) ADVICE.get(invocation)).contains(ExposeInvocationInterceptor.INSTANCE)
                || (invocation instanceof InnerAdvice inner && isExposed(inner.outer));
    }

    private static @Nullable Class<?> classOf(@Nullable Object target) {
        return target == null ? null : target.getClass();
    }

    /** The field is protected, which lets a subclass read its own but not that of Spring's instance. */
    private static VarHandle adviceField() {
        try {
            return MethodHandles.privateLookupIn(ReflectiveMethodInvocation.class, MethodHandles.lookup())
                    .findVarHandle(
                            ReflectiveMethodInvocation.class, "interceptorsAndDynamicMethodMatchers", List.class);
        } catch (ReflectiveOperationException failure) {
            throw new IllegalStateException(
                    "Decorators do not support this version of spring-aop. Use Spring Boot 3.5 or 4.", failure);
        }
    }
}
