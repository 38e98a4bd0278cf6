package dev.decorators.assembly;

import java.util.Iterator;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopInfrastructureBean;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.config.DestructionAwareBeanPostProcessor;
import org.springframework.beans.factory.config.SmartInstantiationAwareBeanPostProcessor;

/**
 * Sees each bean come and go, and passes that on once the application has any decorator. It has no order on purpose:
 * that puts it after the post-processors that make and add to proxies.
 */
public final class Lookout
        implements DestructionAwareBeanPostProcessor,
                SmartInstantiationAwareBeanPostProcessor,
                SmartInitializingSingleton,
                AopInfrastructureBean {

    private final Assembly assembly;
    private final ConfigurableListableBeanFactory beans;

    Lookout(Assembly assembly, ConfigurableListableBeanFactory beans) {
        this.assembly = assembly;
        this.beans = beans;
    }

    @Override
    public boolean postProcessAfterInstantiation(Object bean, String name) {
        if (concerns(bean)) {
            assembly.parts().decoratedBeans.constructed(bean, name);
        }
        return true;
    }

    @Override
    public Object getEarlyBeanReference(Object bean, String name) {
        if (concerns(bean)) {
            assembly.parts().decoratedBeans.handedOutEarly(bean, name);
        }
        return bean;
    }

    @Override
    public Object postProcessBeforeInitialization(Object bean, String name) {
        if (concerns(bean)) {
            assembly.parts().decoratedBeans.initializing(bean, name);
        }
        return bean;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        return concerns(bean) ? assembly.parts().decoratedBeans.finished(bean, name) : bean;
    }

    @Override
    public boolean requiresDestruction(Object bean) {
        return concerns(bean) && assembly.parts().decoratedBeans.entersByItself(bean);
    }

    @Override
    public void postProcessBeforeDestruction(Object bean, String name) {
        assembly.parts().decoratedBeans.destroying(bean, name);
    }

    /** Ready-made beans, and those that do not exist yet, have not come by. */
    @Override
    public void afterSingletonsInstantiated() {
        for (Iterator<String> names = beans.getBeanNamesIterator(); names.hasNext(); ) {
            String name = names.next();
            Object bean = beans.getSingleton(name);
            Class<?> declared = bean == null || bean instanceof FactoryBean ? declaredTypeOf(beans, name) : null;
            if ((bean != null && concerns(bean)) || (declared != null && assembly.mayDecorate(declared))) {
                break;
            }
        }
        if (!assembly.startDormant()) {
            assembly.parts().startup.end();
        }
    }

    /** What a bean will be, or a {@code FactoryBean} will make, as far as can be told without creating it. */
    static @Nullable Class<?> declaredTypeOf(ConfigurableListableBeanFactory beans, String name) {
        boolean template = beans.containsBeanDefinition(name)
                && beans.getBeanDefinition(name).isAbstract();
        return template ? null : beans.getType(name, false);
    }

    /** Decorators may be on the object, or on the interfaces that any of its proxies adds. */
    private boolean concerns(Object bean) {
        for (Object layer = bean; layer != null; layer = AopProxyUtils.getSingletonTarget(layer)) {
            if (!(layer instanceof AopInfrastructureBean) && assembly.mayDecorate(layer.getClass())) {
                return true;
            }
        }
        return false;
    }
}
