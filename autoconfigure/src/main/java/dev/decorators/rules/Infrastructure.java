package dev.decorators.rules;

import dev.decorators.Decorator;
import dev.decorators.stack.Hierarchy;
import dev.decorators.stack.Libraries;
import dev.decorators.toolkit.Supertypes;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Objects;
import org.aopalliance.aop.Advice;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.aop.Pointcut;
import org.springframework.aop.framework.AopInfrastructureBean;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.config.AutowireCapableBeanFactory;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.env.Environment;
import org.springframework.stereotype.Controller;
import org.springframework.stereotype.Service;

/** Tells the beans that make the application run from those that it consists of. */
final class Infrastructure {

    private static final List<Class<?>> MACHINERY = List.of(
            BeanPostProcessor.class,
            BeanFactoryPostProcessor.class,
            BeanFactory.class,
            FactoryBean.class,
            Environment.class,
            Advice.class,
            Advisor.class,
            Pointcut.class,
            AopInfrastructureBean.class);

    private final ConfigurableListableBeanFactory beans;

    Infrastructure(ConfigurableListableBeanFactory beans) {
        this.beans = beans;
    }

    /** What no rule decorates: the container's own parts, aspects, tests, and whatever decorators call. */
    boolean isUntouchable(Hierarchy hierarchy, @Nullable String beanName) {
        Class<?> type = hierarchy.type();
        MergedAnnotations annotations = MergedAnnotations.from(type);
        return MACHINERY.stream().anyMatch(part -> part.isAssignableFrom(type))
                || annotations.isPresent("org.aspectj.lang.annotation.Aspect")
                || (beanName != null && beanName.endsWith(AutowireCapableBeanFactory.ORIGINAL_INSTANCE_SUFFIX))
                || hierarchy.types().stream().anyMatch(Infrastructure::isOurs);
    }

    /** What a rule decorates only if it names that very class. A small application may be its own controller. */
    boolean isConfiguration(Class<?> type) {
        MergedAnnotations annotations = MergedAnnotations.from(type);
        return annotations.isPresent(Configuration.class) && !annotations.isPresent(Controller.class);
    }

    /** Whether the bean only holds properties, whose getters would put the whole configuration into a log. */
    boolean holdsProperties(Class<?> type, @Nullable String beanName) {
        MergedAnnotations annotations = MergedAnnotations.from(type, MergedAnnotations.SearchStrategy.SUPERCLASS);
        Method factory = factoryOf(beanName);
        return (annotations.isPresent(ConfigurationProperties.class)
                        || (factory != null
                                && MergedAnnotations.from(factory).isPresent(ConfigurationProperties.class)))
                && !annotations.isPresent(Service.class)
                && !annotations.isPresent(Controller.class);
    }

    /** Whether this is the class that does the work of a Spring Data repository, whose interface gets the rules. */
    boolean isBehindRepository(Class<?> type, @Nullable String beanName) {
        return !type.isInterface()
                && beanName != null
                && Supertypes.includes(type, "org.springframework.data.repository.Repository")
                && beans.containsBeanDefinition(beanName)
                && beans.isFactoryBean(beanName);
    }

    /** What a rule decorates only if it names it: Spring's and Micrometer's classes, and what they define as beans. */
    boolean isFramework(Class<?> type, @Nullable String beanName) {
        if (Libraries.isFramework(type)) {
            return true;
        }
        if (beanName == null || !beans.containsBeanDefinition(beanName)) {
            return beanName != null && beans.containsSingleton(beanName);
        }
        Method factory = factoryOf(beanName);
        return beans.getMergedBeanDefinition(beanName).getRole() != BeanDefinition.ROLE_APPLICATION
                || (factory != null && Libraries.isFramework(factory.getDeclaringClass()));
    }

    private @Nullable Method factoryOf(@Nullable String beanName) {
        return beanName != null
                        && beans.containsBeanDefinition(beanName)
                        && beans.getMergedBeanDefinition(beanName) instanceof RootBeanDefinition root
                ? root.getResolvedFactoryMethod()
                : null;
    }

    private static boolean isOurs(Class<?> type) {
        return type.getName().startsWith("dev.decorators.")
                && Objects.equals(
                        type.getProtectionDomain().getCodeSource(),
                        Decorator.class.getProtectionDomain().getCodeSource());
    }
}
