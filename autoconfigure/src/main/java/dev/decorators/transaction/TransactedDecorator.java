package dev.decorators.transaction;

import dev.decorators.CannotDecorateException;
import dev.decorators.DecoratedMethod;
import dev.decorators.Decorator;
import dev.decorators.Invoker;
import java.util.List;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.BeanNotOfRequiredTypeException;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.NoSuchBeanDefinitionException;
import org.springframework.beans.factory.annotation.BeanFactoryAnnotationUtils;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.core.annotation.AnnotationUtils;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.ReactiveTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.TransactionManager;
import org.springframework.transaction.annotation.TransactionManagementConfigurer;

final class TransactedDecorator implements Decorator<Transacted> {

    private final ListableBeanFactory beans;

    TransactedDecorator(ListableBeanFactory beans) {
        this.beans = beans;
    }

    @Override
    public Invoker decorate(Transacted annotation, DecoratedMethod method, Invoker next) {
        if (annotation.timeout() < TransactionDefinition.TIMEOUT_DEFAULT) {
            throw new CannotDecorateException(
                    "timeout is " + annotation.timeout(), "Give a number of seconds, or -1 for the manager's default.");
        }
        Class<? extends TransactionManager> needed = method.outcome().kind().isReactive()
                ? ReactiveTransactionManager.class
                : PlatformTransactionManager.class;
        TransactionManager manager = annotation.value().isBlank()
                ? defaultManager(needed, method)
                : namedManager(needed, annotation.value());
        return new Transaction(manager, new RollBackOnAnything(annotation, method), method, next);
    }

    private TransactionManager namedManager(Class<? extends TransactionManager> needed, String name) {
        try {
            return BeanFactoryAnnotationUtils.qualifiedBeanOfType(beans, needed, name);
        } catch (NoSuchBeanDefinitionException | BeanNotOfRequiredTypeException failure) {
            throw new CannotDecorateException(
                    "there is no transaction manager '" + name + "' of type " + needed.getSimpleName(),
                    "Name one of " + names(needed) + ", or define it.");
        }
    }

    /** Looks where {@code @Transactional} does: the class's qualifier, the configurer, then the only or primary bean. */
    private TransactionManager defaultManager(Class<? extends TransactionManager> needed, DecoratedMethod method) {
        Qualifier qualifier = AnnotationUtils.findAnnotation(method.type(), Qualifier.class);
        if (qualifier != null && names(needed).contains(qualifier.value())) {
            return namedManager(needed, qualifier.value());
        }
        TransactionManagementConfigurer configurer =
                beans.getBeanProvider(TransactionManagementConfigurer.class).getIfUnique();
        TransactionManager configured = configurer == null ? null : configurer.annotationDrivenTransactionManager();
        TransactionManager manager = needed.isInstance(configured)
                ? configured
                : beans.getBeanProvider(needed).getIfUnique();
        if (manager != null) {
            return manager;
        }
        if (names(needed).isEmpty()) {
            throw new CannotDecorateException(
                    "the application has no transaction manager of type " + needed.getSimpleName(),
                    "Add a database starter (JDBC or JPA for blocking methods, R2DBC for reactive ones), or define a "
                            + needed.getSimpleName() + " bean.");
        }
        throw new CannotDecorateException(
                "there are several transaction managers, " + names(needed),
                "Name one, as in @Transacted(\"" + names(needed).get(0) + "\"), or mark one @Primary.");
    }

    private List<String> names(Class<?> type) {
        return List.of(BeanFactoryUtils.beanNamesForTypeIncludingAncestors(beans, type));
    }
}
