package dev.decorators;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanCreationException;
import org.springframework.beans.factory.BeanCurrentlyInCreationException;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/**
 * A bean that a decorator can do without for a while, such as the meter registry. A decorated method may be called
 * while Spring is still registering post-processors, or while it is creating that very bean; asking for the bean then
 * would create it half-configured, or fail the start.
 *
 * @param <T> the bean's type
 */
public final class Collaborator<T> {

    private final ConfigurableListableBeanFactory beans;
    private final Class<T> type;
    private final String[] names;

    /** A decorator gets the bean factory by constructor injection. */
    public Collaborator(ConfigurableListableBeanFactory beans, Class<T> type) {
        this.beans = beans;
        this.type = type;
        this.names = BeanFactoryUtils.beanNamesForTypeIncludingAncestors(beans, type, true, false);
    }

    /** Whether the application defines such a bean. Creates nothing. */
    public boolean exists() {
        return names.length > 0;
    }

    /**
     * The bean, or {@code null} if there is none or it is too early to ask. Keep the result: this is a lookup.
     */
    public @Nullable T ifReady() {
        if (!exists()
                || !beans.isConfigurationFrozen()
                || Arrays.stream(names).anyMatch(beans::isCurrentlyInCreation)) {
            return null;
        }
        try {
            return beans.getBean(type);
        } catch (BeanCreationException failure) {
            if (failure.contains(BeanCurrentlyInCreationException.class)) {
                return null;
            }
            throw failure;
        }
    }
}
