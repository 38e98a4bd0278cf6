package dev.decorators.assembly;

import dev.decorators.engine.DecoratedClass;
import dev.decorators.proxy.Proxies;
import dev.decorators.proxy.Reach;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.AopInfrastructureBean;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.config.DestructionAwareBeanPostProcessor;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Sees each bean come and go. It has no order on purpose: that puts it after the post-processors that make and add to
 * proxies.
 */
public final class DecoratedBeans implements DestructionAwareBeanPostProcessor {

    private final Assembly assembly;
    private final ConfigurableListableBeanFactory beans;

    /** Made during start-up, and out of the bean factory's sight without asking a {@code FactoryBean} for more. */
    private final Map<String, Object> products = new ConcurrentHashMap<>();

    public DecoratedBeans(Assembly assembly, ConfigurableListableBeanFactory beans) {
        this.assembly = assembly;
        this.beans = beans;
    }

    @Override
    public Object postProcessBeforeInitialization(Object bean, String name) {
        admitForCallbacks(bean, name, AbstractBeanDefinition::getInitMethodNames);
        return bean;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (assembly.problems().started()) {
            settle(bean, name);
        } else if (attach(bean, name) != null
                && !(bean instanceof FactoryBean)
                && beans.containsSingleton(name)
                && beans.getSingleton(name) instanceof FactoryBean) {
            products.put(name, bean);
        }
        return bean;
    }

    /** The decorated object, if any, that a {@code FactoryBean} made during start-up. Answers once. */
    @Nullable
    Object productOf(String name) {
        return products.remove(name);
    }

    @Override
    public boolean requiresDestruction(Object bean) {
        return assembly.isWeaving()
                && !assembly.engine().classOf(bean.getClass(), null).installed().isEmpty();
    }

    @Override
    public void postProcessBeforeDestruction(Object bean, String name) {
        admitForCallbacks(bean, name, AbstractBeanDefinition::getDestroyMethodNames);
    }

    /** Connects a finished bean to its chains, builds them, and reports what keeps calls from them. */
    void settle(Object bean, String name) {
        DecoratedClass decorated = attach(bean, name);
        if (decorated != null) {
            Advised layer = assembly.proxies().layerApplying(decorated, bean);
            if (layer != null) {
                assembly.verifier()
                        .verify(
                                decorated,
                                AopUtils.isJdkDynamicProxy(layer) ? List.of(layer.getProxiedInterfaces()) : List.of());
            } else if (!isMock(bean)) {
                List<Class<?>> interfaces =
                        assembly.style().interfacesOf(Proxies.innermost(bean).getClass(), name);
                if (Reach.needsProxy(decorated, interfaces)) {
                    assembly.verifier().unproxied(decorated, name);
                }
                assembly.verifier().verify(decorated, interfaces);
            }
        }
    }

    /** Returns the decorators of the bean's class, else those of the interfaces that a proxy adds to it, if any. */
    private @Nullable DecoratedClass attach(Object bean, String name) {
        if (bean instanceof AopInfrastructureBean) {
            return null;
        }
        Object target = Proxies.innermost(bean);
        DecoratedClass decorated = assembly.engine().classOf(target.getClass(), name);
        if (decorated.installed().isEmpty() && target != bean) {
            decorated = Proxies.layersOf(bean).stream()
                    .map(layer -> assembly.engine().classOf(layer.getClass(), name))
                    .filter(layer -> !layer.installed().isEmpty())
                    .reduce((outer, inner) -> inner)
                    .orElse(decorated);
        }
        if (decorated.installed().isEmpty()) {
            return null;
        }
        assembly.proxies().attach(bean);
        assembly.woven().admit(target, decorated, Set.of());
        return decorated;
    }

    private void admitForCallbacks(
            Object bean, String name, Function<AbstractBeanDefinition, String @Nullable []> named) {
        if (!assembly.isWeaving()) {
            return;
        }
        Set<String> callbacks = new HashSet<>();
        if (beans.containsBeanDefinition(name)
                && beans.getMergedBeanDefinition(name) instanceof AbstractBeanDefinition definition) {
            callbacks.addAll(Arrays.asList(Objects.requireNonNullElse(named.apply(definition), new String[0])));
        }
        if (callbacks.contains(AbstractBeanDefinition.INFER_METHOD)) {
            callbacks.add("shutdown");
        }
        assembly.woven().admit(bean, assembly.engine().classOf(bean.getClass(), name), callbacks);
    }

    /** {@code @MockitoBean} hands Spring a ready-made mock, which is meant to replace the decorators too. */
    private boolean isMock(Object bean) {
        ClassLoader loader = beans.getBeanClassLoader();
        if (!ClassUtils.isPresent("org.mockito.Mockito", loader)) {
            return false;
        }
        Method details = ClassUtils.getMethod(
                ClassUtils.resolveClassName("org.mockito.Mockito", loader), "mockingDetails", Object.class);
        return Boolean.TRUE.equals(ReflectionUtils.invokeMethod(
                ClassUtils.getMethod(details.getReturnType(), "isMock"),
                ReflectionUtils.invokeMethod(details, null, bean)));
    }
}
