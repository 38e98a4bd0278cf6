package dev.decorators.autoconfigure;

import dev.decorators.Decorators;
import dev.decorators.actuate.EndpointConfiguration;
import dev.decorators.assembly.Assembly;
import dev.decorators.assembly.Lookout;
import dev.decorators.refresh.RefreshConfiguration;
import dev.decorators.settings.DecoratorsProperties;
import dev.decorators.subclass.Subclasses;
import dev.decorators.weaving.IdleAspects;
import dev.decorators.weaving.MicrometerAspects;
import java.lang.management.ManagementFactory;
import org.springframework.aop.Advisor;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.SearchStrategy;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Role;
import org.springframework.core.env.Environment;

/**
 * Wires decorators into an application. No bean here depends on a switch, because AOT would freeze it at build time.
 */
@AutoConfiguration
@Role(BeanDefinition.ROLE_INFRASTRUCTURE)
@Import({AutoProxying.class, EndpointConfiguration.class, RefreshConfiguration.class})
public final class DecoratorsAutoConfiguration {

    private DecoratorsAutoConfiguration() {}

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static Assembly decoratorsAssembly(ConfigurableListableBeanFactory beans, Environment environment) {
        Assembly assembly = Assembly.of(beans, environment);
        if (hasJavaAgent() || assembly.mode() == DecoratorsProperties.Mode.WEAVING) {
            IdleAspects.quieten(beans.getBeanClassLoader());
            MicrometerAspects.keep(beans);
        }
        return assembly;
    }

    /** Merely asking AspectJ for its agent loads much of the weaver, and has a recent JVM print warnings. */
    private static boolean hasJavaAgent() {
        for (String argument : ManagementFactory.getRuntimeMXBean().getInputArguments()) {
            if (argument.startsWith("-javaagent:")) {
                return true;
            }
        }
        return false;
    }

    /** Only subclass mode has to have its parts before the first bean is constructed. */
    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static BeanFactoryPostProcessor decoratorsSubclassing(Environment environment) {
        return beans -> {
            if (environment.containsProperty("decorators.mode")
                    && DecoratorsProperties.of(environment).mode() == DecoratorsProperties.Mode.SUBCLASS
                    && beans.getBean("decoratorsAssembly", Assembly.class).way() instanceof Subclasses subclasses) {
                subclasses.install();
            }
        };
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static Advisor decoratorsGuardAdvisor(Assembly decoratorsAssembly) {
        return decoratorsAssembly.guardAdvisor();
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static Advisor decoratorsAdvisor(Assembly decoratorsAssembly) {
        return decoratorsAssembly.advisor();
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static Lookout decoratorsLookout(Assembly decoratorsAssembly) {
        return decoratorsAssembly.lookout();
    }

    @Bean
    @Lazy
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    @ConditionalOnMissingBean(search = SearchStrategy.CURRENT)
    static Decorators decorators(Assembly decoratorsAssembly) {
        return decoratorsAssembly.decorators();
    }
}
