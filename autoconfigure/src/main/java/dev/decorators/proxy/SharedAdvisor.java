package dev.decorators.proxy;

import dev.decorators.advice.AdvisorSources;
import java.lang.reflect.Method;
import org.aopalliance.aop.Advice;
import org.springframework.aop.ClassFilter;

/**
 * One of the two advisors that let Spring create and order a proxy; {@link Proxies#attach} then swaps them for ones
 * that know their object. Spring asks it about every bean, so it leaves its source alone until one is decorated.
 */
public final class SharedAdvisor extends SpanAdvisor implements AdvisorSources.Own {

    private final Source source;
    private final int order;
    private final boolean ofGuards;

    public SharedAdvisor(Source source, int order, boolean ofGuards) {
        this.source = source;
        this.order = order;
        this.ofGuards = ofGuards;
    }

    @Override
    public ClassFilter getClassFilter() {
        return this;
    }

    @Override
    public boolean matches(Class<?> type) {
        return source.mayDecorate(type) && source.proxies().needsProxy(type, ofGuards);
    }

    @Override
    public boolean matches(Method method, Class<?> type) {
        return source.mayDecorate(type) && source.proxies().needsAdvice(method, type, ofGuards);
    }

    @Override
    public Advice getAdvice() {
        return source.proxies().sharedInterceptor(ofGuards);
    }

    @Override
    public int getOrder() {
        return order;
    }

    /** Where the application's proxies come from. */
    public interface Source {

        /** False only if the class has no decorator. */
        boolean mayDecorate(Class<?> type);

        Proxies proxies();
    }
}
