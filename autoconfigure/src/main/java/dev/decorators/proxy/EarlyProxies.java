package dev.decorators.proxy;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.springframework.aop.framework.autoproxy.AbstractAutoProxyCreator;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.support.AbstractBeanFactory;

/**
 * Keeps a bean in a circular reference decorated for those that register its methods.
 *
 * <p>Spring makes such a bean's proxy early, and then shows its post-processors the bare bean, so that those of
 * {@code @Scheduled} and of message listeners would call it past the proxy. This shows them the proxy instead, and at
 * the end gives the bare bean back, which is what the bean factory insists on.
 */
public final class EarlyProxies {

    private final Map<String, Object> proxies = new ConcurrentHashMap<>();

    /** Adds two post-processors, so make this only once a circular reference has turned up. */
    public EarlyProxies(AbstractBeanFactory beans) {
        List<BeanPostProcessor> processors = beans.getBeanPostProcessors();
        int lastCreator = IntStream.range(0, processors.size())
                .filter(index -> processors.get(index) instanceof AbstractAutoProxyCreator)
                .max()
                .orElse(-1);
        processors.add(lastCreator + 1, new Lending());
        processors.add(new Returning());
    }

    /** Notes the proxy that Spring has handed out for a bean that is not finished. */
    public void add(String name, Object proxy) {
        proxies.put(name, proxy);
    }

    private final class Lending implements BeanPostProcessor {

        @Override
        public Object postProcessAfterInitialization(Object bean, String name) {
            Object proxy = proxies.get(name);
            if (proxy != null && Proxies.innermost(proxy) == bean) {
                return proxy;
            }
            proxies.remove(name);
            return bean;
        }
    }

    private final class Returning implements BeanPostProcessor {

        @Override
        public Object postProcessAfterInitialization(Object bean, String name) {
            return proxies.remove(name) == bean ? Proxies.innermost(bean) : bean;
        }
    }
}
