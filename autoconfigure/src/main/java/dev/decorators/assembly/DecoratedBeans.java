package dev.decorators.assembly;

import dev.decorators.advice.Arrangement;
import dev.decorators.check.Reach;
import dev.decorators.engine.DecoratedClass;
import dev.decorators.engine.Entrance;
import dev.decorators.engine.WayIn;
import dev.decorators.proxy.Proxies;
import dev.decorators.subclass.Subclasses;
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
import org.springframework.beans.factory.config.SmartInstantiationAwareBeanPostProcessor;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Sees each bean come and go. It has no order on purpose: that puts it after the post-processors that make and add to
 * proxies.
 */
public final class DecoratedBeans
        implements DestructionAwareBeanPostProcessor, SmartInstantiationAwareBeanPostProcessor {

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

    /** From here on an object may enter its chains by itself, and so build them, before it has its proxy. */
    @Override
    public boolean postProcessAfterInstantiation(Object bean, String name) {
        if (assembly.way() != WayIn.NONE) {
            Class<?> type = bean.getClass();
            DecoratedClass decorated = assembly.engine().classOf(type, name);
            assembly.arranger().expect(decorated, () -> assembly.proxies().expected(decorated, type, name));
        }
        return true;
    }

    /** A bean in a circular reference is handed out, and may be called, before it is finished. */
    @Override
    public Object getEarlyBeanReference(Object bean, String name) {
        attach(bean, name);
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
        return assembly.way() != WayIn.NONE
                && !assembly.engine().classOf(bean.getClass(), null).installed().isEmpty();
    }

    @Override
    public void postProcessBeforeDestruction(Object bean, String name) {
        admitForCallbacks(bean, name, AbstractBeanDefinition::getDestroyMethodNames);
    }

    /** Connects a finished bean to its chains, builds them, and reports what keeps calls from them. */
    void settle(Object bean, String name) {
        Attached attached = attach(bean, name);
        if (attached == null) {
            return;
        }
        Class<?> type = Proxies.innermost(bean).getClass();
        Advised layer = assembly.proxies().layerApplying(attached.decorated(), bean);
        if (layer == null && isMock(bean)) {
            return;
        }
        List<Class<?>> interfaces = layer == null
                ? assembly.style().interfacesOf(type, name)
                : AopUtils.isJdkDynamicProxy(layer) ? List.of(layer.getProxiedInterfaces()) : List.of();
        Reach reach = assembly.reach(
                attached.decorated(), type, Subclasses.isConstructed(beans, name), interfaces, attached.arrangement());
        if (layer == null && reach.needsProxy()) {
            assembly.verifier().unproxied(reach, name);
        }
        assembly.verifier().verify(reach);
    }

    /** Finds the decorators of the bean's class, else those of the interfaces that a proxy adds to it, if any. */
    private @Nullable Attached attach(Object bean, String name) {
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
        Entrance entrance = assembly.way().admit(target, decorated);
        if (entrance != null) {
            entrance.expect(Set.of());
        }
        return new Attached(decorated, assembly.proxies().attach(bean, decorated));
    }

    private void admitForCallbacks(
            Object bean, String name, Function<AbstractBeanDefinition, String @Nullable []> named) {
        if (assembly.way() == WayIn.NONE) {
            return;
        }
        DecoratedClass decorated = assembly.engine().classOf(bean.getClass(), name);
        Entrance entrance = assembly.way().admit(bean, decorated);
        if (entrance == null) {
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
        entrance.expect(callbacks);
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

    private record Attached(DecoratedClass decorated, Arrangement arrangement) {}
}
