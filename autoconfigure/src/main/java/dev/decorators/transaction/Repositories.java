package dev.decorators.transaction;

import dev.decorators.toolkit.Supertypes;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.springframework.beans.PropertyValues;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.SingletonSupplier;

/** What Spring Data was told about its repositories' transactions. Read from definitions, so it creates no bean. */
final class Repositories {

    private static final String SPRING_DATA = "org.springframework.data.";
    private static final String FACTORY =
            SPRING_DATA + "repository.core.support.TransactionalRepositoryFactoryBeanSupport";

    private final Supplier<List<Repository>> all;

    Repositories(ConfigurableListableBeanFactory beans) {
        this.all = SingletonSupplier.of(() -> read(beans));
    }

    static boolean isRepository(Class<?> type) {
        return Supertypes.includes(type, SPRING_DATA + "repository.Repository");
    }

    /** Whether the type is a repository, and the method one to which Spring Data gives attributes of its own. */
    boolean hasDefaultsFor(Class<?> type, Method method) {
        return method.getDeclaringClass().getName().startsWith(SPRING_DATA)
                && all.get().stream().anyMatch(repository -> repository.type == type && repository.hasDefaults);
    }

    /** The {@code transactionManagerRef} of each repository of this type. */
    List<String> managersOf(Class<?> type) {
        return all.get().stream()
                .filter(repository -> repository.type == type)
                .map(Repository::manager)
                .distinct()
                .toList();
    }

    /** The {@code transactionManagerRef} of each repository that hands this method to this class, its fragment. */
    List<String> managersAbove(Class<?> type, List<Method> declarations) {
        return all.get().stream()
                .filter(repository -> !type.isInterface()
                        && declarations.stream().anyMatch(method -> repository.delegates(method, type)))
                .map(Repository::manager)
                .distinct()
                .toList();
    }

    private static List<Repository> read(ConfigurableListableBeanFactory beans) {
        ClassLoader loader = beans.getBeanClassLoader();
        if (!ClassUtils.isPresent(FACTORY, loader)) {
            return List.of();
        }
        List<Repository> found = new ArrayList<>();
        for (String factory : beans.getBeanNamesForType(ClassUtils.resolveClassName(FACTORY, loader), true, false)) {
            String name = BeanFactoryUtils.transformedBeanName(factory);
            Class<?> type = beans.getType(name, false);
            if (type != null && beans.containsBeanDefinition(name)) {
                PropertyValues values = beans.getBeanDefinition(name).getPropertyValues();
                found.add(new Repository(
                        type,
                        text(values, "transactionManager", "transactionManager"),
                        Boolean.parseBoolean(text(values, "enableDefaultTransactions", "true"))));
            }
        }
        return found;
    }

    private static String text(PropertyValues values, String name, String otherwise) {
        var property = values.getPropertyValue(name);
        return property == null ? otherwise : Objects.toString(property.getValue(), otherwise);
    }

    private record Repository(Class<?> type, String manager, boolean hasDefaults) {

        /** Spring Data finds a fragment's class by the name of its interface or of the repository, and a postfix. */
        boolean delegates(Method method, Class<?> fragment) {
            Class<?> owner = method.getDeclaringClass();
            return owner.isAssignableFrom(type)
                    && (fragment.getSimpleName().startsWith(type.getSimpleName())
                            || ClassUtils.getAllInterfacesForClassAsSet(fragment).stream()
                                    .anyMatch(implemented -> implemented.isAssignableFrom(type)
                                            && fragment.getSimpleName().startsWith(implemented.getSimpleName())));
        }
    }
}
