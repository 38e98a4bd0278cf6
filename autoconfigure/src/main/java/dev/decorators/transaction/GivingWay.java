package dev.decorators.transaction;

import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.support.AopUtils;
import org.springframework.aop.support.DefaultPointcutAdvisor;
import org.springframework.aop.support.DynamicMethodMatcherPointcut;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableBeanFactory;
import org.springframework.beans.factory.config.EmbeddedValueResolver;
import org.springframework.core.PriorityOrdered;
import org.springframework.core.env.Environment;
import org.springframework.transaction.interceptor.BeanFactoryTransactionAttributeSourceAdvisor;
import org.springframework.transaction.interceptor.TransactionAspectSupport;
import org.springframework.transaction.interceptor.TransactionAttribute;
import org.springframework.transaction.interceptor.TransactionAttributeSource;
import org.springframework.transaction.interceptor.TransactionInterceptor;
import org.springframework.util.StringValueResolver;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.util.function.SupplierUtils;

/**
 * Keeps Spring's own transaction off a method whose nearest declaration is {@link Transacted}, as a nearer
 * {@code @Transactional} would. Otherwise the method's writes could land in the read-only transaction of its class.
 */
final class GivingWay implements BeanPostProcessor, PriorityOrdered {

    private final boolean installed;
    private final StringValueResolver expressions;

    /** Where its switch has removed the decorator, Spring's transaction stays. The start reports a bad value. */
    GivingWay(ConfigurableBeanFactory beans, Environment environment) {
        this.expressions = new EmbeddedValueResolver(beans);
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
            for (Advisor advisor : proxy.getAdvisors()) {
                if (advisor.getAdvice() instanceof TransactionInterceptor interceptor) {
                    adjust(proxy, advisor, interceptor);
                }
            }
        }
        return bean;
    }

    /** Advisors are created as soon as the first post-processor without priority is. */
    @Override
    public int getOrder() {
        return LOWEST_PRECEDENCE;
    }

    /**
     * A repository's default methods call its others past their decorators, though not past its own interceptor. So that
     * is given our attributes, and is left out of the calls that our transaction already surrounds.
     */
    private void adjust(Advised repository, Advisor advisor, TransactionInterceptor interceptor) {
        Class<?> type = repository.getProxiedInterfaces()[0];
        Map<Method, Supplier<TransactionAttribute>> ours = new HashMap<>();
        for (Method method : type.getMethods()) {
            Precedence precedence = new Precedence(type, method);
            if (precedence.oursIsNearer()) {
                Transacted annotation = precedence.nearest().get(0);
                // Not yet, so that a bad attribute is left for the start's report.
                ours.put(
                        method,
                        SingletonSupplier.of(() -> new RollBackOnAnything(annotation, type, method, expressions)));
            }
        }
        TransactionAttributeSource springs = interceptor.getTransactionAttributeSource();
        if (!ours.isEmpty() && springs != null) {
            interceptor.setTransactionAttributeSources(
                    (method, target) -> SupplierUtils.resolve(ours.get(method)), springs);
            repository.replaceAdvisor(advisor, new DefaultPointcutAdvisor(new UnlessInsideOurs(), interceptor));
        }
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

    private static final class UnlessInsideOurs extends DynamicMethodMatcherPointcut {

        @Override
        public boolean matches(Method method, Class<?> type, @Nullable Object... arguments) {
            return !(Running.attribute() instanceof RollBackOnAnything ours
                    && ours.isDeclaredNearest()
                    && ours.method().equals(method));
        }
    }

    /** Spring shows the running transaction's attributes to subclasses only. */
    private static final class Running extends TransactionAspectSupport {

        static @Nullable TransactionAttribute attribute() {
            TransactionInfo info = currentTransactionInfo();
            return info == null ? null : info.getTransactionAttribute();
        }
    }
}
