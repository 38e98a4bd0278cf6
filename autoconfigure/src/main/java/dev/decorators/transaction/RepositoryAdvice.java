package dev.decorators.transaction;

import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.support.AopUtils;
import org.springframework.aop.support.DefaultPointcutAdvisor;
import org.springframework.aop.support.DynamicMethodMatcherPointcut;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.config.EmbeddedValueResolver;
import org.springframework.transaction.interceptor.TransactionAspectSupport;
import org.springframework.transaction.interceptor.TransactionAttribute;
import org.springframework.transaction.interceptor.TransactionAttributeSource;
import org.springframework.transaction.interceptor.TransactionInterceptor;
import org.springframework.util.StringValueResolver;
import org.springframework.util.function.SingletonSupplier;

/**
 * Fits a Spring Data repository's own transaction interceptor to the decorators round it and behind it.
 *
 * <p>Its default methods call its others past their decorators, though not past that interceptor. So the interceptor is
 * given our attributes, and is left out of the calls that our transaction already surrounds. It is also left out where
 * a fragment begins the transaction itself, which keeps the fragment's decorators in their order.
 */
final class RepositoryAdvice {

    private final Repositories repositories;
    private final Managers managers;
    private final StringValueResolver expressions;

    RepositoryAdvice(ConfigurableListableBeanFactory beans) {
        this.repositories = new Repositories(beans);
        this.managers = new Managers(beans);
        this.expressions = new EmbeddedValueResolver(beans);
    }

    void adjust(Advised repository) {
        for (Advisor advisor : repository.getAdvisors()) {
            if (advisor.getAdvice() instanceof TransactionInterceptor interceptor) {
                adjust(repository, advisor, interceptor);
            }
        }
    }

    private void adjust(Advised repository, Advisor advisor, TransactionInterceptor interceptor) {
        TransactionAttributeSource springs = interceptor.getTransactionAttributeSource();
        Class<?> type = repository.getProxiedInterfaces()[0];
        // Worked out later, so that no manager is created now and a bad attribute is left for the start's report.
        Map<Method, Supplier<Optional<TransactionAttribute>>> changed = new HashMap<>();
        for (Method method : type.getMethods()) {
            Precedence precedence = new Precedence(type, method);
            boolean ownSay = Repositories.isRepository(method.getDeclaringClass())
                    && (precedence.oursIsNearer() || precedence.hasSprings());
            Fragment fragment = ownSay ? null : repositories.fragmentOf(type, method);
            Precedence deciding = ownSay || fragment != null ? precedence : ofBaseClass(repository, method, precedence);
            if (fragment != null && fragment.isTransacted()) {
                changed.put(method, Optional::empty);
            } else if (deciding.oursIsNearer()) {
                Transacted annotation = deciding.nearest().get(0);
                changed.put(
                        method,
                        SingletonSupplier.of(
                                () -> Optional.of(new RollBackOnAnything(annotation, type, method, expressions))));
            } else if (fragment != null && springs != null && fragment.unsafeInTransaction() != null) {
                changed.put(
                        method,
                        SingletonSupplier.of(() -> Optional.ofNullable(
                                        springs.getTransactionAttribute(method, repository.getTargetClass()))
                                .filter(attribute -> !managers.hasSameAs(interceptor, attribute, fragment))));
            }
        }
        if (!changed.isEmpty() && springs != null) {
            interceptor.setTransactionAttributeSource((method, target) -> {
                Supplier<Optional<TransactionAttribute>> attribute = changed.get(method);
                return attribute == null
                        ? springs.getTransactionAttribute(method, target)
                        : attribute.get().orElse(null);
            });
            repository.replaceAdvisor(advisor, new DefaultPointcutAdvisor(new UnlessInsideOurs(), interceptor));
        }
    }

    /** Weaving reaches an application's own base class, whose writes must not join the read-only default. */
    private static Precedence ofBaseClass(Advised repository, Method method, Precedence ofInterface) {
        Class<?> base = repository.getTargetClass();
        return base == null || Repositories.isSpringDatas(base)
                ? ofInterface
                : new Precedence(base, AopUtils.getMostSpecificMethod(method, base));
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
