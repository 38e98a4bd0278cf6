package dev.decorators.engine;

import dev.decorators.Decorator;
import dev.decorators.stack.DecoratorType;
import java.lang.annotation.Annotation;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.util.function.SingletonSupplier;

/** One instance per decorator class: the application's bean, or one that is made, and at shutdown destroyed, here. */
public final class DecoratorInstances implements AutoCloseable {

    private final ConfigurableListableBeanFactory beans;
    private final Map<Class<?>, SingletonSupplier<Object>> instances = new ConcurrentHashMap<>();
    private final Queue<Object> made = new ConcurrentLinkedQueue<>();

    public DecoratorInstances(ConfigurableListableBeanFactory beans) {
        this.beans = beans;
    }

    @SuppressWarnings("unchecked")
    Decorator<Annotation> of(DecoratorType type) {
        return (Decorator<Annotation>) instances
                .computeIfAbsent(type.implementation(), wanted -> SingletonSupplier.of(() -> obtain(wanted)))
                .obtain();
    }

    private Object obtain(Class<?> implementation) {
        if (BeanFactoryUtils.beanNamesForTypeIncludingAncestors(beans, implementation, true, false).length > 0) {
            return beans.getBean(implementation);
        }
        Object instance = beans.createBean(implementation);
        made.add(instance);
        return instance;
    }

    @Override
    public void close() {
        for (Object instance = made.poll(); instance != null; instance = made.poll()) {
            beans.destroyBean(instance);
        }
    }
}
