package dev.decorators.stack;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;

/** A user's class with its supertypes, nearest first, and its methods with what they override. */
public final class Hierarchy {

    private static final Set<String> PROXY_INTERFACES = Set.of(
            "org.springframework.aop.SpringProxy",
            "org.springframework.aop.framework.Advised",
            "org.springframework.core.DecoratingProxy",
            "org.springframework.transaction.interceptor.TransactionalProxy");

    private final Class<?> root;
    private final List<Class<?>> types;

    /** The hierarchy of an object's class. A generated class gives way to what the user wrote. */
    public Hierarchy(Class<?> objectClass) {
        this.root = ClassUtils.getUserClass(objectClass);
        Map<Class<?>, Integer> depths = new LinkedHashMap<>();
        visit(root, 0, depths);
        if (hasOnlyInterfaces(root)) {
            depths.keySet().removeIf(type -> !type.isInterface());
        }
        List<Class<?>> sorted = new ArrayList<>(depths.keySet());
        if (sorted.size() > 1) {
            sorted.sort(Comparator.comparing(depths::get));
        }
        this.types = sorted;
    }

    /** The type and all that it extends or implements. */
    public static Set<Class<?>> supertypesOf(Class<?> type) {
        Map<Class<?>, Integer> depths = new LinkedHashMap<>();
        visit(type, 0, depths);
        return depths.keySet();
    }

    /** Whether the class is a lambda or a JDK proxy. */
    public static boolean hasOnlyInterfaces(Class<?> type) {
        return Proxy.isProxyClass(type) || ClassUtils.isLambdaClass(type);
    }

    /** The user's class; for a lambda or a JDK proxy, its first interface. */
    public Class<?> type() {
        return types.isEmpty() ? root : types.get(0);
    }

    /** Without {@code Object}. A type comes after every subtype of it. */
    public List<Class<?>> types() {
        return types;
    }

    /** Per method of the class: the implementation, then what it overrides or implements, nearest first. */
    public List<List<Method>> methods() {
        Map<String, List<List<Method>>> byName = new TreeMap<>();
        // A method of any superclass takes precedence over that of an interface, however near.
        types.stream()
                .sorted(Comparator.comparing(Class::isInterface))
                .flatMap(type -> declaredMethods(type).stream().sorted(Comparator.comparing(Method::toString)))
                .filter(method -> !method.isSynthetic())
                .forEach(method -> place(method, byName.computeIfAbsent(method.getName(), name -> new ArrayList<>())));
        List<List<Method>> methods =
                byName.values().stream().flatMap(List::stream).toList();
        methods.forEach(declarations -> declarations
                .subList(1, declarations.size())
                .sort(Comparator.comparing(method -> types.indexOf(method.getDeclaringClass()))));
        return methods;
    }

    /** Whether a subclass in the package of {@code from} could override the method, were it not final. */
    public static boolean isInheritable(Method method, Class<?> from) {
        int modifiers = method.getModifiers();
        return !Modifier.isPrivate(modifiers)
                && !Modifier.isStatic(modifiers)
                && (Modifier.isPublic(modifiers)
                        || Modifier.isProtected(modifiers)
                        || method.getDeclaringClass().getPackageName().equals(from.getPackageName()));
    }

    static List<Method> declaredMethods(Class<?> type) {
        try {
            return Arrays.asList(type.getDeclaredMethods());
        } catch (LinkageError missingOptionalDependency) {
            // Spring cannot inject into or proxy such a class either, so it is only ever a library's ready-made object.
            return List.of();
        }
    }

    private void place(Method method, List<List<Method>> namesakes) {
        for (List<Method> declarations : namesakes) {
            if (overrides(declarations.get(0), method)) {
                declarations.add(method);
                return;
            }
        }
        namesakes.add(new ArrayList<>(List.of(method)));
    }

    private boolean overrides(Method implementation, Method candidate) {
        Class<?> owner = implementation.getDeclaringClass();
        return owner != candidate.getDeclaringClass()
                && isInheritable(implementation, owner)
                && isInheritable(candidate, owner)
                && (Arrays.equals(implementation.getParameterTypes(), candidate.getParameterTypes())
                        || parameterTypes(implementation).equals(parameterTypes(candidate)));
    }

    private List<Class<?>> parameterTypes(Method method) {
        return IntStream.range(0, method.getParameterCount())
                .<Class<?>>mapToObj(index -> ResolvableType.forMethodParameter(method, index, root)
                        .resolve(method.getParameterTypes()[index]))
                .toList();
    }

    private static void visit(@Nullable Class<?> type, int depth, Map<Class<?>, Integer> depths) {
        if (type == null
                || type == Object.class
                || PROXY_INTERFACES.contains(type.getName())
                || depths.getOrDefault(type, -1) >= depth) {
            return;
        }
        depths.put(type, depth);
        visit(type.getSuperclass(), depth + 1, depths);
        for (Class<?> implemented : type.getInterfaces()) {
            visit(implemented, depth + 1, depths);
        }
    }
}
