package dev.decorators.proxy;

import dev.decorators.engine.DecoratedClass;
import dev.decorators.engine.DecoratedObject;
import dev.decorators.engine.MethodChain;
import dev.decorators.engine.Section;
import java.lang.reflect.Method;
import java.util.function.Function;
import org.aopalliance.aop.Advice;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Pointcut;
import org.springframework.aop.PointcutAdvisor;
import org.springframework.aop.support.StaticMethodMatcherPointcut;
import org.springframework.core.Ordered;

/**
 * Puts one {@link Section} of a class's chains on a proxy. Two shared ones let Spring create and order the proxy;
 * {@link Proxies#attach} then swaps them for ones that know their object.
 */
final class SectionAdvisor extends StaticMethodMatcherPointcut implements PointcutAdvisor, Ordered {

    private final Section section;
    private final int order;
    private final Function<Class<?>, DecoratedClass> classes;
    private final SectionInterceptor interceptor;

    SectionAdvisor(
            Section section, int order, Function<Class<?>, DecoratedClass> classes, SectionInterceptor interceptor) {
        this.section = section;
        this.order = order;
        this.classes = classes;
        this.interceptor = interceptor;
    }

    static SectionAdvisor bound(Section section, int order, DecoratedObject object) {
        return new SectionAdvisor(
                section, order, type -> object.decoratedClass(), new SectionInterceptor(section, object, null));
    }

    Section section() {
        return section;
    }

    /** The object that this advisor belongs to, unless it is shared. */
    @Nullable
    DecoratedObject object() {
        return interceptor.object();
    }

    /** A woven method's guards run on the proxy too, where they come before Spring's advice. */
    @Override
    public boolean matches(Method method, Class<?> targetClass) {
        MethodChain chain = classes.apply(targetClass).find(method);
        return chain != null && chain.has(section) && (section == Section.GUARDS || !chain.isWoven());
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
        return section == Section.GUARDS ? HIGHEST_PRECEDENCE : order;
    }

    /** Spring keys its cache of proxy classes on this text, so it must not vary by instance. */
    @Override
    public String toString() {
        return "Decorators: " + section;
    }
}
