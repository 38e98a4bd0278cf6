package dev.decorators.transaction;

import java.lang.reflect.Method;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.PriorityOrdered;
import org.springframework.core.env.Environment;
import org.springframework.transaction.interceptor.BeanFactoryTransactionAttributeSourceAdvisor;
import org.springframework.transaction.interceptor.TransactionAspectSupport;
import org.springframework.transaction.interceptor.TransactionAttribute;
import org.springframework.transaction.interceptor.TransactionAttributeSource;

/**
 * Keeps Spring's own transaction off a method whose nearest declaration is {@link Transacted}, as a nearer
 * {@code @Transactional} would. Otherwise the method's writes could land in the read-only transaction of its class.
 */
final class GivingWay implements BeanPostProcessor, PriorityOrdered {

    private final boolean installed;
    private final RepositoryAdvice repositories;

    /** Where its switch has removed the decorator, Spring's transaction stays. The start reports a bad value. */
    GivingWay(ConfigurableListableBeanFactory beans, Environment environment) {
        this.repositories = new RepositoryAdvice(beans);
        String enabled = environment.getProperty("decorators.transacted.enabled", "true");
        this.installed =
                !List.of("false", "off", "no", "0").contains(enabled.strip().toLowerCase(Locale.ROOT));
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (!installed) {
            return bean;
        }
        if (bean instanceof BeanFactoryTransactionAttributeSourceAdvisor advisor
                && advisor.getAdvice() instanceof TransactionAspectSupport interceptor) {
            TransactionAttributeSource source = interceptor.getTransactionAttributeSource();
            if (source != null) {
                advisor.setTransactionAttributeSource(new UnlessOursIsNearer(source));
            }
        } else if (bean instanceof Advised proxy && !proxy.isFrozen() && Repositories.isRepository(bean.getClass())) {
            repositories.adjust(proxy);
        }
        return bean;
    }

    /** Advisors are created as soon as the first post-processor without priority is. */
    @Override
    public int getOrder() {
        return LOWEST_PRECEDENCE;
    }

    /** Decides only which methods are advised, so it costs a call nothing. */
    private record UnlessOursIsNearer(TransactionAttributeSource source) implements TransactionAttributeSource {

        @Override
        public boolean isCandidateClass(Class<?> type) {
            return source.isCandidateClass(type);
        }

        @Override
        public boolean hasTransactionAttribute(Method method, @Nullable Class<?> type) {
            return source.hasTransactionAttribute(method, type) && !isOurs(method, type);
        }

        @Override
        public @Nullable TransactionAttribute getTransactionAttribute(Method method, @Nullable Class<?> type) {
            return isOurs(method, type) ? null : source.getTransactionAttribute(method, type);
        }

        private static boolean isOurs(Method method, @Nullable Class<?> type) {
            Method specific = AopUtils.getMostSpecificMethod(method, type);
            Precedence precedence = new Precedence(specific.getDeclaringClass(), specific);
            return precedence.oursIsNearer() && precedence.hasSprings();
        }
    }
}
