package dev.decorators.subclass;

import dev.decorators.stack.Hierarchy;
import dev.decorators.stack.Libraries;
import dev.decorators.stack.MethodStack;
import dev.decorators.stack.Subclassing;
import java.io.IOException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.aop.framework.AopInfrastructureBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.KotlinDetector;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.io.ClassPathResource;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Tells the classes and methods that a subclass can take over without changing what they do. A proxy gets the rest. */
final class Extensible {

    private static final List<String> SECURITY =
            List.of("org.springframework.security.", "jakarta.annotation.security.");

    private Extensible() {}

    /** A clone would share the original's memos and locks. */
    static boolean canExtend(Class<?> type) {
        return !type.isInterface()
                && !type.getName().contains(ClassUtils.CGLIB_CLASS_SEPARATOR)
                && !AopInfrastructureBean.class.isAssignableFrom(type)
                && !Cloneable.class.isAssignableFrom(type)
                && !isExtendedBySpring(type)
                && Subclassing.obstacle(type) == null
                && type.getModule().isOpen(type.getPackageName(), Extensible.class.getModule())
                && type.getClassLoader() != null
                && ClassUtils.isVisible(Gateway.class, type.getClassLoader())
                && !readsItsTypeArguments(type);
    }

    /** A {@code suspend} function with a dash in its name boxes a value class by rules that only Kotlin knows. */
    static boolean canOverride(MethodStack stack) {
        Method method = stack.method();
        Class<?> type = stack.type();
        return Hierarchy.isInheritable(method, type)
                && isAccessible(method.getModifiers(), method.getDeclaringClass(), type)
                && !Modifier.isFinal(method.getModifiers())
                && Stream.concat(Stream.of(method.getReturnType()), Stream.of(method.getParameterTypes()))
                        .allMatch(used -> isAccessible(used.getModifiers(), used, type))
                && !(KotlinDetector.isSuspendingFunction(method)
                        && method.getName().contains("-"))
                && !wouldChangeItsRule(method, type);
    }

    /** Spring looks past only one generated class. */
    private static boolean isExtendedBySpring(Class<?> type) {
        MergedAnnotation<Configuration> configuration =
                MergedAnnotations.from(type).get(Configuration.class);
        return configuration.isPresent()
                && configuration.getBoolean("proxyBeanMethods")
                && Arrays.stream(ReflectionUtils.getAllDeclaredMethods(type))
                        .anyMatch(method -> !Modifier.isStatic(method.getModifiers())
                                && MergedAnnotations.from(method).isPresent(Bean.class));
    }

    /** As a generic DAO does with {@code getClass().getGenericSuperclass()}, which in a subclass has none. */
    private static boolean readsItsTypeArguments(Class<?> type) {
        return (type.getGenericSuperclass() instanceof ParameterizedType && mentions(type, "getGenericSuperclass"))
                || (Arrays.stream(type.getGenericInterfaces()).anyMatch(ParameterizedType.class::isInstance)
                        && mentions(type, "getGenericInterfaces"));
    }

    private static boolean mentions(Class<?> type, String name) {
        return Hierarchy.supertypesOf(type).stream()
                .filter(each -> !Libraries.isFramework(each))
                .anyMatch(each -> {
                    try {
                        return new ClassPathResource(ClassUtils.getClassFileName(each), each)
                                .getContentAsString(StandardCharsets.ISO_8859_1)
                                .contains(name);
                    } catch (IOException generatedAtRunTime) {
                        return false;
                    }
                });
    }

    /**
     * Spring Security gives a method the rule of the class that declares it. An override would move an inherited method
     * from under its own class's rule to that of a class further down.
     */
    private static boolean wouldChangeItsRule(Method method, Class<?> type) {
        Class<?> declaring = method.getDeclaringClass();
        return declaring != type
                && Hierarchy.supertypesOf(declaring).stream().anyMatch(Extensible::hasSecurityRule)
                && Hierarchy.supertypesOf(type).stream()
                        .anyMatch(each -> !each.isAssignableFrom(declaring) && hasSecurityRule(each));
    }

    private static boolean hasSecurityRule(Class<?> type) {
        return MergedAnnotations.from(type).stream()
                .anyMatch(annotation ->
                        SECURITY.stream().anyMatch(annotation.getType().getName()::startsWith));
    }

    private static boolean isAccessible(int modifiers, Class<?> owner, Class<?> from) {
        return Modifier.isPublic(modifiers)
                || Modifier.isProtected(modifiers)
                || (owner.getClassLoader() == from.getClassLoader()
                        && owner.getPackageName().equals(from.getPackageName()));
    }
}
