package dev.decorators.proxy;

import dev.decorators.stack.Hierarchy;
import dev.decorators.stack.Subclassing;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.config.AopConfigUtils;
import org.springframework.aop.framework.ProxyConfig;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.aop.framework.ProxyProcessorSupport;
import org.springframework.aop.framework.autoproxy.AutoProxyUtils;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.Conventions;
import org.springframework.core.KotlinDetector;

/** Predicts which kind of proxy Spring makes for a bean. */
public final class ProxyStyle extends ProxyProcessorSupport {

    private static final long serialVersionUID = 1L;

    private final transient ConfigurableListableBeanFactory beans;

    public ProxyStyle(ConfigurableListableBeanFactory beans) {
        this.beans = beans;
    }

    /** The interfaces that the bean's proxy will have; none if it will be a subclass. */
    public List<Class<?>> interfacesOf(Class<?> type, @Nullable String beanName) {
        if (Hierarchy.hasOnlyInterfaces(type)) {
            return List.of(type.getInterfaces());
        }
        BeanDefinition definition = definitionOf(beanName);
        // Spring 7's @Proxyable overrides the application's default for one bean.
        Object exposed = definition == null
                ? null
                : definition.getAttribute(
                        Conventions.getQualifiedAttributeName(AutoProxyUtils.class, "exposedInterfaces"));
        if (exposed instanceof Class<?>[] named && named.length > 0) {
            return List.of(named);
        }
        boolean byClass = AutoProxyUtils.shouldProxyTargetClass(beans, beanName)
                || (exposed == null
                        && beans.getSingleton(AopConfigUtils.AUTO_PROXY_CREATOR_BEAN_NAME)
                                instanceof ProxyConfig creator
                        && creator.isProxyTargetClass());
        return byClass ? List.of() : usefulInterfacesOf(type);
    }

    /** The class's interfaces, unless they are only markers and callbacks. */
    public List<Class<?>> usefulInterfacesOf(Class<?> type) {
        ProxyFactory trial = new ProxyFactory();
        evaluateProxyInterfaces(type, trial);
        return List.of(trial.getProxiedInterfaces());
    }

    /** A JDK proxy wraps the checked exceptions that Kotlin never declares, and a subclass does not. */
    void preferSubclassForKotlin(Class<?> type, @Nullable String beanName) {
        BeanDefinition definition = definitionOf(beanName);
        if (definition != null && KotlinDetector.isKotlinType(type) && Subclassing.isFlawless(type)) {
            definition.setAttribute(AutoProxyUtils.PRESERVE_TARGET_CLASS_ATTRIBUTE, true);
        }
    }

    private @Nullable BeanDefinition definitionOf(@Nullable String beanName) {
        return beanName != null && beans.containsBeanDefinition(beanName) ? beans.getBeanDefinition(beanName) : null;
    }
}
