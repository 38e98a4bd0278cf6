package dev.decorators.stack;

import dev.decorators.toolkit.Supertypes;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/** Finds the beans that a Spring Data repository hands some of its methods to. They have decorators of their own. */
public final class Fragments {

    private static final String REPOSITORY = "org.springframework.data.repository.Repository";
    private static final String FRAGMENT = "org.springframework.data.repository.core.support.RepositoryFragment";

    private final ConfigurableListableBeanFactory beans;

    public Fragments(ConfigurableListableBeanFactory beans) {
        this.beans = beans;
    }

    /** The classes of the fragments, by bean name; none unless this is a repository. */
    Map<String, Class<?>> of(Hierarchy hierarchy, @Nullable String beanName) {
        if (!hierarchy.type().isInterface() || !Supertypes.includes(hierarchy.type(), REPOSITORY)) {
            return Map.of();
        }
        Map<String, Class<?>> fragments = new HashMap<>();
        for (Class<?> type : hierarchy.types()) {
            if (!Supertypes.includes(type, REPOSITORY) && !type.getName().startsWith("org.springframework.data.")) {
                for (String name : beans.getBeanNamesForType(type, true, false)) {
                    Object bean = isFragment(name, beanName) ? beans.getSingleton(name) : null;
                    if (bean != null) {
                        fragments.put(name, AopProxyUtils.ultimateTargetClass(bean));
                    }
                }
            }
        }
        return fragments;
    }

    /** Spring Data injects it into a fragment's factory or, if it is named after the repository, into that. */
    private boolean isFragment(String name, @Nullable String repository) {
        return Arrays.stream(beans.getDependentBeans(name))
                .anyMatch(user -> user.equals(repository)
                        || (beans.containsBeanDefinition(user)
                                && String.valueOf(beans.getBeanDefinition(user).getBeanClassName())
                                        .startsWith(FRAGMENT)));
    }
}
