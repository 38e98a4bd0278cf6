package dev.decorators.stack;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/** What a class proxy, being a subclass, can and cannot do. */
public final class Subclassing {

    private Subclassing() {}

    /** Why no class proxy of the type can exist, if so. */
    public static @Nullable String obstacle(Class<?> type) {
        if (type.isRecord()) {
            return "the class is a record";
        }
        if (Modifier.isFinal(type.getModifiers())) {
            return "the class is final";
        }
        if (type.isSealed()) {
            return "the class is sealed";
        }
        boolean closed = !type.isInterface()
                && Arrays.stream(type.getDeclaredConstructors())
                        .allMatch(constructor -> Modifier.isPrivate(constructor.getModifiers()));
        return closed ? "the class has only private constructors" : null;
    }

    /** The methods that a class proxy would run on its own, empty fields. */
    public static List<Method> finalMethods(Class<?> type) {
        List<Method> found = new ArrayList<>();
        ReflectionUtils.doWithMethods(
                type,
                found::add,
                method -> Modifier.isFinal(method.getModifiers())
                        && ReflectionUtils.USER_DECLARED_METHODS.matches(method)
                        && Hierarchy.isInheritable(method, type));
        return found;
    }

    /** Whether a class proxy would pass every call on. */
    public static boolean isFlawless(Class<?> type) {
        return obstacle(type) == null && finalMethods(type).isEmpty();
    }
}
