package dev.decorators.subclass;

import static java.util.Objects.requireNonNull;

import java.lang.invoke.MethodHandles;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/**
 * A generated subclass. It knows no application, so all that decorate the same methods share it. It lives in the
 * package and the loader of the user's class, and goes when that does.
 */
final class Subclass {

    /** Spring takes a class with two dollars in its name for a generated one, and looks at its superclass. */
    private static final String SUFFIX = "$$Decorated$$";

    private static final ClassValue<List<Subclass>> GENERATED = new ClassValue<>() {
        @Override
        protected List<Subclass> computeValue(Class<?> userClass) {
            return new CopyOnWriteArrayList<>();
        }
    };

    private final Class<?> type;
    private final List<Overriding> methods;
    private final Set<Method> overridden;
    private final Field gateway;

    private Subclass(Class<?> type, List<Overriding> methods) {
        this.type = type;
        this.methods = methods;
        this.overridden = methods.stream().map(Overriding::method).collect(Collectors.toSet());
        this.gateway = requireNonNull(ReflectionUtils.findField(type, SubclassWriter.GATEWAY));
        ReflectionUtils.makeAccessible(gateway);
    }

    /** The subclass that this class is, if it is one. */
    static @Nullable Subclass of(Class<?> type) {
        if (type.getName().contains(SUFFIX)) {
            for (Subclass subclass : GENERATED.get(requireNonNull(type.getSuperclass()))) {
                if (subclass.type == type) {
                    return subclass;
                }
            }
        }
        return null;
    }

    static Subclass generate(Class<?> userClass, List<Overriding> methods) {
        List<Subclass> generated = GENERATED.get(userClass);
        synchronized (generated) {
            for (Subclass known : generated) {
                if (known.methods.equals(methods)) {
                    return known;
                }
            }
            Subclass subclass =
                    new Subclass(define(userClass, userClass.getName() + SUFFIX + generated.size(), methods), methods);
            generated.add(subclass);
            return subclass;
        }
    }

    Class<?> type() {
        return type;
    }

    List<Overriding> methods() {
        return methods;
    }

    boolean overrides(Method method) {
        return overridden.contains(method);
    }

    /** Turns on an instance's decorators. Until then, which is while its constructor runs, it has none. */
    void open(Object instance, Gateway opened) {
        ReflectionUtils.setField(gateway, instance, opened);
    }

    @Nullable
    Gateway gatewayOf(Object instance) {
        return (Gateway) ReflectionUtils.getField(gateway, instance);
    }

    private static Class<?> define(Class<?> userClass, String name, List<Overriding> methods) {
        try {
            MethodHandles.Lookup lookup = MethodHandles.privateLookupIn(userClass, MethodHandles.lookup());
            SubclassWriter writer = new SubclassWriter(userClass, name.replace('.', '/'), methods);
            for (int index = 0; index < methods.size(); index++) {
                lookup.defineClass(writer.callClass(index));
            }
            return lookup.defineClass(writer.subclass());
        } catch (IllegalAccessException | LinkageError failure) {
            throw new IllegalStateException(
                    "No subclass of " + userClass.getName() + " could be made for its decorators. Declare the bean"
                            + " with a @Bean method, which puts it on a proxy, or set decorators.mode=proxy.",
                    failure);
        }
    }
}
