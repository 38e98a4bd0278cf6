package dev.decorators.proxy;

import dev.decorators.engine.Engine;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.aop.framework.Advised;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.SmartInstantiationAwareBeanPostProcessor;
import org.springframework.beans.factory.support.MergedBeanDefinitionPostProcessor;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.core.Ordered;

/**
 * Keeps a bean in a circular reference decorated for those that register its methods.
 *
 * <p>Spring makes such a bean's proxy early, and then shows its post-processors the bare bean, so that those of
 * {@code @Scheduled} and of message listeners would call it past the proxy. {@link Lender} shows them the proxy
 * instead. This one comes last and gives the bare bean back, which is what the bean factory insists on.
 */
public final class EarlyProxies implements SmartInstantiationAwareBeanPostProcessor, MergedBeanDefinitionPostProcessor {

    private final Engine engine;
    private final Map<String, Object> proxies = new ConcurrentHashMap<>();

    public EarlyProxies(Engine engine) {
        this.engine = engine;
    }

    /** Post-processors of this kind run after all others, and among them one without an order runs last. */
    @Override
    public void postProcessMergedBeanDefinition(RootBeanDefinition definition, Class<?> type, String name) {}

    @Override
    public Object getEarlyBeanReference(Object bean, String name) {
        if (bean instanceof Advised
                && !engine.classOf(Proxies.innermost(bean).getClass(), name)
                        .installed()
                        .isEmpty()) {
            proxies.put(name, bean);
        }
        return bean;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        return proxies.remove(name) == bean ? Proxies.innermost(bean) : bean;
    }

    /** Runs just after Spring's auto-proxy creator. */
    public record Lender(EarlyProxies early) implements BeanPostProcessor, Ordered {

        @Override
        public Object postProcessAfterInitialization(Object bean, String name) {
            Object proxy = early.proxies.get(name);
            if (proxy != null && Proxies.innermost(proxy) == bean) {
                return proxy;
            }
            early.proxies.remove(name);
            return bean;
        }

        @Override
        public int getOrder() {
            return HIGHEST_PRECEDENCE + 1;
        }
    }
}
