package dev.decorators.transaction;

import dev.decorators.Decorators;
import org.jspecify.annotations.Nullable;
import org.springframework.aot.hint.ExecutableMode;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.RuntimeHintsRegistrar;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigureOrder;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.SearchStrategy;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.ImportRuntimeHints;
import org.springframework.context.annotation.Role;
import org.springframework.core.Ordered;
import org.springframework.core.env.Environment;
import org.springframework.transaction.TransactionManager;
import org.springframework.transaction.event.TransactionalEventListenerFactory;

/** Fits {@link Transacted} in beside Spring's transaction support. It comes last, to see what Boot has set up. */
@AutoConfiguration
@AutoConfigureOrder(Ordered.LOWEST_PRECEDENCE)
@ConditionalOnClass(TransactionalEventListenerFactory.class)
@ConditionalOnBean(Decorators.class)
@ImportRuntimeHints(TransactedAutoConfiguration.Hints.class)
@Role(BeanDefinition.ROLE_INFRASTRUCTURE)
public final class TransactedAutoConfiguration {

    private TransactedAutoConfiguration() {}

    /**
     * Comes with {@code @EnableTransactionManagement}, which an application of {@link Transacted} does not need. Without
     * a manager it would only silence listeners that Spring otherwise runs at once.
     */
    @Bean
    @ConditionalOnBean(TransactionManager.class)
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    @ConditionalOnMissingBean(search = SearchStrategy.CURRENT)
    static TransactionalEventListenerFactory decoratorsTransactionalEventListenerFactory() {
        return new TransactionalEventListenerFactory();
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static GivingWay decoratorsTransactionPrecedence(ConfigurableListableBeanFactory beans, Environment environment) {
        return new GivingWay(beans, environment);
    }

    static final class Hints implements RuntimeHintsRegistrar {

        @Override
        public void registerHints(RuntimeHints hints, @Nullable ClassLoader loader) {
            hints.reflection().registerMethod(Managers.DETERMINE, ExecutableMode.INVOKE);
        }
    }
}
