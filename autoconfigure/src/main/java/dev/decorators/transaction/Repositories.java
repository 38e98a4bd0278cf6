package dev.decorators.transaction;

import dev.decorators.toolkit.Supertypes;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.beans.DirectFieldAccessor;
import org.springframework.beans.PropertyValue;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.SingletonSupplier;

/** What Spring Data was told about its repositories' transactions. It creates no bean. */
final class Repositories {

    private static final String SPRING_DATA = "org.springframework.data.";
    private static final String FACTORY =
            SPRING_DATA + "repository.core.support.TransactionalRepositoryFactoryBeanSupport";

    private final ConfigurableListableBeanFactory beans;
    private final Supplier<List<Repository>> all = SingletonSupplier.of(this::read);

    Repositories(ConfigurableListableBeanFactory beans) {
        this.beans = beans;
    }

    static boolean isRepository(Class<?> type) {
        return Supertypes.includes(type, SPRING_DATA + "repository.Repository");
    }

    /** Whether the type is a repository, and the method one to which Spring Data gives attributes of its own. */
    boolean hasDefaultsFor(Class<?> type, Method method) {
        return isSpringDatas(method.getDeclaringClass())
                && ofType(type)
                        .map(one -> setting(one, "enableDefaultTransactions", "enableDefaultTransactions"))
                        .anyMatch(enabled -> enabled == null || Boolean.parseBoolean(enabled));
    }

    /** The {@code transactionManagerRef} of each repository of this type. */
    List<String> managersOf(Class<?> type) {
        return managersOf(ofType(type));
    }

    /** The {@code transactionManagerRef} of each repository that hands this method to this class, its fragment. */
    List<String> managersAbove(Class<?> type, List<Method> declarations) {
        return managersOf(all.get().stream()
                .filter(repository -> declarations.stream().anyMatch(method -> repository.delegates(method, type))));
    }

    /** Where a repository of this type hands the method to, or {@code null} if that is no fragment. */
    @Nullable
    Fragment fragmentOf(Class<?> type, Method method) {
        if (method.isDefault() || isSpringDatas(method.getDeclaringClass())) {
            return null;
        }
        Class<?> owner = method.getDeclaringClass();
        return ofType(type)
                .flatMap(repository -> Stream.concat(
                                isRepository(owner)
                                        ? Stream.of()
                                        : Arrays.stream(beans.getBeanNamesForType(owner, true, false)),
                                Stream.of(repository.name + "Impl").filter(beans::containsBean))
                        .map(this::classOf)
                        .filter(Objects::nonNull)
                        .filter(candidate -> repository.delegates(method, candidate)))
                .map(candidate -> Fragment.of(candidate, method))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    private @Nullable Class<?> classOf(String fragment) {
        Object bean = beans.getSingleton(fragment);
        Class<?> type = bean == null || bean instanceof FactoryBean
                ? beans.getType(fragment, false)
                : AopProxyUtils.ultimateTargetClass(bean);
        return type == null ? null : ClassUtils.getUserClass(type);
    }

    private Stream<Repository> ofType(Class<?> type) {
        return all.get().stream().filter(repository -> repository.type == type);
    }

    private List<String> managersOf(Stream<Repository> repositories) {
        return repositories
                .map(one -> setting(one, "transactionManager", "transactionManagerName"))
                .map(name -> Objects.requireNonNullElse(name, "transactionManager"))
                .distinct()
                .toList();
    }

    /** A factory that a {@code @Bean} method sets up has it in a field only. */
    private @Nullable String setting(Repository repository, String property, String field) {
        PropertyValue defined =
                beans.getBeanDefinition(repository.name).getPropertyValues().getPropertyValue(property);
        if (defined != null) {
            return Objects.toString(defined.getValue(), null);
        }
        Object factory = beans.getSingleton(repository.name);
        DirectFieldAccessor fields = factory == null ? null : new DirectFieldAccessor(factory);
        return fields != null && fields.isReadableProperty(field)
                ? Objects.toString(fields.getPropertyValue(field), null)
                : null;
    }

    private List<Repository> read() {
        ClassLoader loader = beans.getBeanClassLoader();
        if (!ClassUtils.isPresent(FACTORY, loader)) {
            return List.of();
        }
        List<Repository> found = new ArrayList<>();
        for (String factory : beans.getBeanNamesForType(ClassUtils.resolveClassName(FACTORY, loader), true, false)) {
            String name = BeanFactoryUtils.transformedBeanName(factory);
            Class<?> type = beans.getType(name, false);
            if (type != null && beans.containsBeanDefinition(name)) {
                found.add(new Repository(name, type));
            }
        }
        return found;
    }

    static boolean isSpringDatas(Class<?> type) {
        return type.getName().startsWith(SPRING_DATA);
    }

    private record Repository(String name, Class<?> type) {

        /** Spring Data finds a fragment's class by the name of its interface or of the repository, and a postfix. */
        boolean delegates(Method method, Class<?> fragment) {
            if (fragment.isInterface()) {
                return false;
            }
            if (fragment.getName().equals(type.getName() + "Impl")) {
                return ClassUtils.hasMethod(type, method.getName(), method.getParameterTypes());
            }
            return method.getDeclaringClass().isAssignableFrom(type)
                    && (fragment.getSimpleName().startsWith(type.getSimpleName())
                            || ClassUtils.getAllInterfacesForClassAsSet(fragment).stream()
                                    .anyMatch(implemented -> implemented.isAssignableFrom(type)
                                            && fragment.getSimpleName().startsWith(implemented.getSimpleName())));
        }
    }
}
