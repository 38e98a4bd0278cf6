package dev.decorators.proxy;

import dev.decorators.advice.Arrangement;
import dev.decorators.engine.DecoratedObject;
import dev.decorators.engine.Entrance;
import dev.decorators.engine.MethodChain;
import java.lang.reflect.Method;
import java.util.Map;
import org.aopalliance.aop.Advice;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Pointcut;
import org.springframework.aop.PointcutAdvisor;
import org.springframework.aop.support.StaticMethodMatcherPointcut;
import org.springframework.core.Ordered;

/** Puts parts of chains on a proxy, at one place among its other advisors. */
abstract class SpanAdvisor extends StaticMethodMatcherPointcut implements PointcutAdvisor, Ordered {

    static SpanAdvisor bound(Binding binding, Map<MethodChain, Arrangement.Span> spans, @Nullable Entrance entrance) {
        return new Bound(binding, spans, SpanInterceptor.bound(binding.object(), spans, entrance));
    }

    /** The object that this advisor belongs to, unless it is shared. */
    @Nullable
    Binding binding() {
        return null;
    }

    @Override
    public Pointcut getPointcut() {
        return this;
    }

    /** Spring keys its cache of proxy classes on this text, so it must not vary by instance. */
    @Override
    public String toString() {
        return "Decorators";
    }

    record Binding(DecoratedObject object, Arrangement arrangement) {}

    private static final class Bound extends SpanAdvisor {

        private final Binding binding;
        private final Map<MethodChain, Arrangement.Span> spans;
        private final SpanInterceptor interceptor;

        Bound(Binding binding, Map<MethodChain, Arrangement.Span> spans, SpanInterceptor interceptor) {
            this.binding = binding;
            this.spans = spans;
            this.interceptor = interceptor;
        }

        @Override
        Binding binding() {
            return binding;
        }

        @Override
        public boolean matches(Method method, Class<?> targetClass) {
            return spans.containsKey(binding.object().decoratedClass().find(method));
        }

        @Override
        public Advice getAdvice() {
            return interceptor;
        }

        @Override
        public int getOrder() {
            return HIGHEST_PRECEDENCE;
        }
    }
}
