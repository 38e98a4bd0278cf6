package dev.decorators.refresh;

import dev.decorators.assembly.Assembly;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Role;
import org.springframework.util.ClassUtils;

/** Listens for Spring Cloud's refreshes, where the application has Spring Cloud. */
@Configuration(proxyBeanMethods = false)
@Role(BeanDefinition.ROLE_INFRASTRUCTURE)
@ConditionalOnClass(name = RefreshConfiguration.EVENT)
public final class RefreshConfiguration {

    static final String EVENT = "org.springframework.cloud.context.environment.EnvironmentChangeEvent";

    private RefreshConfiguration() {}

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static Refreshes decoratorsRefreshes(Assembly decoratorsAssembly, ApplicationContext context) {
        return new Refreshes(
                ClassUtils.resolveClassName(EVENT, context.getClassLoader()),
                context.getEnvironment(),
                decoratorsAssembly.catalog(),
                decoratorsAssembly.pauses());
    }
}
