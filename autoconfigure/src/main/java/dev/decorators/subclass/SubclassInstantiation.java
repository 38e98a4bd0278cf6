package dev.decorators.subclass;

import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.support.InstantiationStrategy;
import org.springframework.beans.factory.support.RootBeanDefinition;

/** Constructs the subclass where Spring would construct a decorated class, and leaves all else to Spring's strategy. */
record SubclassInstantiation(InstantiationStrategy spring, Subclasses subclasses) implements InstantiationStrategy {

    @Override
    public Object instantiate(RootBeanDefinition definition, @Nullable String name, BeanFactory owner) {
        Object bean = subclasses.instantiate(definition, name, null, new Object[0]);
        return bean != null ? bean : spring.instantiate(definition, name, owner);
    }

    @Override
    public Object instantiate(
            RootBeanDefinition definition,
            @Nullable String name,
            BeanFactory owner,
            Constructor<?> constructor,
            Object... arguments) {
        Object bean = subclasses.instantiate(definition, name, constructor, arguments);
        return bean != null ? bean : spring.instantiate(definition, name, owner, constructor, arguments);
    }

    @Override
    public Object instantiate(
            RootBeanDefinition definition,
            @Nullable String name,
            BeanFactory owner,
            @Nullable Object factory,
            Method method,
            @Nullable Object... arguments) {
        return spring.instantiate(definition, name, owner, factory, method, arguments);
    }

    @Override
    public Class<?> getActualBeanClass(RootBeanDefinition definition, @Nullable String name, BeanFactory owner) {
        return spring.getActualBeanClass(definition, name, owner);
    }
}
