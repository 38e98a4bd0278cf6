package dev.decorators.subclass;

import static java.util.Objects.requireNonNull;

import dev.decorators.stack.Hierarchy;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.support.LookupOverride;
import org.springframework.beans.factory.support.MethodOverrides;
import org.springframework.core.ResolvableType;
import org.springframework.util.StringUtils;

/** Answers a bean's {@code @Lookup} methods, for which Spring would have made a subclass of its own. */
record Lookups(MethodOverrides overrides, BeanFactory beans) {

    /** The class's lookup methods, or {@code null} if it has overrides of another kind, which only Spring can serve. */
    static @Nullable List<Method> methodsOf(Class<?> type, MethodOverrides overrides) {
        if (overrides.isEmpty()) {
            return List.of();
        }
        return overrides.getOverrides().stream().allMatch(LookupOverride.class::isInstance)
                ? new Hierarchy(type)
                        .methods().stream()
                                .map(declarations -> declarations.get(0))
                                .filter(method -> Hierarchy.isInheritable(method, type)
                                        && !Modifier.isFinal(method.getModifiers())
                                        && overrides.getOverride(method) != null)
                                .toList()
                : null;
    }

    @Nullable
    Object find(Method method, @Nullable Object[] arguments) {
        String name = ((LookupOverride) requireNonNull(overrides.getOverride(method))).getBeanName();
        if (StringUtils.hasText(name)) {
            Object bean = arguments.length == 0 ? beans.getBean(name) : beans.getBean(name, arguments);
            return bean.getClass().getName().equals("org.springframework.beans.factory.support.NullBean") ? null : bean;
        }
        ObjectProvider<Object> provider = beans.getBeanProvider(ResolvableType.forMethodReturnType(method));
        return arguments.length == 0 ? provider.getObject() : provider.getObject(arguments);
    }
}
