package dev.decorators.transaction;

import static org.springframework.transaction.config.TransactionManagementConfigUtils.TRANSACTION_ADVISOR_BEAN_NAME;
import static org.springframework.transaction.config.TransactionManagementConfigUtils.TRANSACTION_ASPECT_BEAN_NAME;

import dev.decorators.CannotDecorateException;
import dev.decorators.toolkit.Supertypes;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.BeanNotOfRequiredTypeException;
import org.springframework.beans.factory.NoSuchBeanDefinitionException;
import org.springframework.beans.factory.annotation.BeanFactoryAnnotationUtils;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.KotlinDetector;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.AnnotationUtils;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.ReactiveTransactionManager;
import org.springframework.transaction.TransactionManager;
import org.springframework.transaction.annotation.TransactionManagementConfigurer;
import org.springframework.transaction.interceptor.TransactionAspectSupport;
import org.springframework.transaction.interceptor.TransactionAttribute;
import org.springframework.transaction.interceptor.TransactionAttributeSource;
import org.springframework.transaction.interceptor.TransactionInterceptor;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.StringUtils;
import org.springframework.util.function.SingletonSupplier;

/**
 * Finds a method's transaction manager by asking the interceptor that runs the application's {@code @Transactional}.
 * Only where that has no answer of the right kind, blocking or reactive, does it look among the managers of that kind.
 */
final class Managers {

    /** Protected, and the only place where all of Spring's routes to a manager meet. */
    static final Method DETERMINE = Objects.requireNonNull(ReflectionUtils.findMethod(
            TransactionAspectSupport.class, "determineTransactionManager", TransactionAttribute.class, Class.class));

    private final ConfigurableListableBeanFactory beans;
    private final Supplier<TransactionAspectSupport> spring = SingletonSupplier.of(this::springsInterceptor);

    Managers(ConfigurableListableBeanFactory beans) {
        this.beans = beans;
        ReflectionUtils.makeAccessible(DETERMINE);
    }

    /** The kind of manager that a method needs. */
    static Class<? extends TransactionManager> kindFor(Method method) {
        Class<?> result = method.getReturnType();
        return KotlinDetector.isSuspendingFunction(method)
                        || Supertypes.includes(result, "org.reactivestreams.Publisher")
                        || Supertypes.includes(result, "kotlinx.coroutines.flow.Flow")
                ? ReactiveTransactionManager.class
                : PlatformTransactionManager.class;
    }

    /** Whether the application's interceptor chooses in a way of its own, which may differ from call to call. */
    boolean chosenPerCall() {
        return Arrays.stream(ReflectionUtils.getAllDeclaredMethods(spring.get().getClass()))
                .anyMatch(method -> method.getName().equals(DETERMINE.getName())
                        && method.getDeclaringClass() != TransactionAspectSupport.class);
    }

    /** What {@code @Transactional}, or whatever else the application's interceptor reads, says about a method. */
    @Nullable
    TransactionAttribute springsAttribute(Method method, Class<?> type) {
        TransactionAttributeSource source = spring.get().getTransactionAttributeSource();
        return source == null ? null : source.getTransactionAttribute(method, type);
    }

    /** The order of the advice that runs {@code @Transactional}. */
    int springsOrder() {
        return beans.containsLocalBean(TRANSACTION_ADVISOR_BEAN_NAME)
                        && beans.getBean(TRANSACTION_ADVISOR_BEAN_NAME) instanceof Ordered advisor
                ? advisor.getOrder()
                : Ordered.LOWEST_PRECEDENCE;
    }

    /** The manager for a method of an ordinary bean. */
    TransactionManager of(TransactionAttribute attribute, Class<?> type, Class<? extends TransactionManager> kind) {
        TransactionManager chosen = ask(spring.get(), attribute, type, kind);
        return chosen != null ? chosen : ofKind(attribute, type, kind);
    }

    /** Whether Spring can tell which manager a method of an ordinary bean gets. */
    boolean hasDefault(TransactionAttribute attribute, Class<?> type, Class<? extends TransactionManager> kind) {
        return ask(spring.get(), attribute, type, kind) != null;
    }

    /** The manager for a method of a repository, which has an interceptor of its own that knows a manager's name. */
    TransactionManager ofRepository(
            TransactionAttribute attribute, Class<?> type, Class<? extends TransactionManager> kind, String name) {
        TransactionInterceptor interceptor = new TransactionInterceptor();
        interceptor.setBeanFactory(beans);
        interceptor.setTransactionManagerBeanName(name);
        TransactionManager chosen = ask(interceptor, attribute, null, kind);
        return chosen != null ? chosen : of(attribute, type, kind);
    }

    /** Whether {@code @Transactional} runs on the fragment, with the manager that its repository's interceptor has. */
    boolean hasSameAs(TransactionAspectSupport ofRepository, TransactionAttribute attribute, Fragment fragment) {
        TransactionAttribute own = springsAttribute(fragment.method(), fragment.type());
        TransactionManager outer = ask(ofRepository, attribute, null, TransactionManager.class);
        return own != null
                && outer != null
                && !chosenPerCall()
                && outer == ask(spring.get(), own, fragment.type(), TransactionManager.class);
    }

    /** The blocking managers that exist by now. */
    List<Object> existing() {
        return Arrays.stream(beans.getBeanNamesForType(PlatformTransactionManager.class, false, false))
                .filter(beans::containsSingleton)
                .map(beans::getBean)
                .toList();
    }

    private static @Nullable TransactionManager ask(
            TransactionAspectSupport interceptor,
            TransactionAttribute attribute,
            @Nullable Class<?> type,
            Class<? extends TransactionManager> kind) {
        try {
            Object manager = ReflectionUtils.invokeMethod(DETERMINE, interceptor, attribute, type);
            return kind.isInstance(manager) ? kind.cast(manager) : null;
        } catch (NoSuchBeanDefinitionException | BeanNotOfRequiredTypeException noneOrSeveral) {
            return null;
        }
    }

    /** The application's, or else one set up as {@code @EnableTransactionManagement} would. */
    private TransactionAspectSupport springsInterceptor() {
        for (String name : List.of(TRANSACTION_ADVISOR_BEAN_NAME, TRANSACTION_ASPECT_BEAN_NAME)) {
            Object bean = beans.containsLocalBean(name) ? beans.getBean(name) : null;
            if ((bean instanceof Advisor advisor ? advisor.getAdvice() : bean)
                    instanceof TransactionAspectSupport interceptor) {
                return interceptor;
            }
        }
        TransactionInterceptor interceptor = new TransactionInterceptor();
        interceptor.setBeanFactory(beans);
        beans.getBeanProvider(TransactionManagementConfigurer.class)
                .ifUnique(configurer ->
                        interceptor.setTransactionManager(configurer.annotationDrivenTransactionManager()));
        return interceptor;
    }

    private TransactionManager ofKind(
            TransactionAttribute attribute, Class<?> type, Class<? extends TransactionManager> kind) {
        String name = attribute.getQualifier();
        if (StringUtils.hasText(name)) {
            TransactionManager named = qualified(kind, name);
            if (named == null) {
                throw new CannotDecorateException(
                        "there is no transaction manager '" + name + "' of type " + kind.getSimpleName(),
                        "Name one of " + names(kind) + ", or define it.");
            }
            return named;
        }
        Qualifier qualifier = AnnotationUtils.findAnnotation(type, Qualifier.class);
        TransactionManager manager = qualifier == null ? null : qualified(kind, qualifier.value());
        manager = manager != null ? manager : beans.getBeanProvider(kind).getIfUnique();
        if (manager != null) {
            return manager;
        }
        if (names(kind).isEmpty()) {
            throw new CannotDecorateException(
                    "the application has no transaction manager of type " + kind.getSimpleName(),
                    "Add a database starter (JDBC or JPA for blocking methods, R2DBC for reactive ones), or define a "
                            + kind.getSimpleName() + " bean. In a test slice that has no database, set"
                            + " decorators.transacted.enabled=false.");
        }
        throw new CannotDecorateException(
                "there are several transaction managers, " + names(kind),
                "Name one, as in @Transacted(\"" + names(kind).get(0) + "\"), or mark one @Primary.");
    }

    private @Nullable TransactionManager qualified(Class<? extends TransactionManager> kind, String qualifier) {
        try {
            return BeanFactoryAnnotationUtils.qualifiedBeanOfType(beans, kind, qualifier);
        } catch (NoSuchBeanDefinitionException | BeanNotOfRequiredTypeException noneOrSeveral) {
            return null;
        }
    }

    private List<String> names(Class<?> type) {
        return List.of(BeanFactoryUtils.beanNamesForTypeIncludingAncestors(beans, type));
    }
}
