package dev.decorators.weaving;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import org.springframework.util.ReflectionUtils;

/**
 * Kotlin resumes a suspended function by calling it again with its own state machine, whose {@code label} then has
 * the sign bit set. That is the same call going on, not a new one.
 */
final class Resumptions {

    private Resumptions() {}

    static boolean isResuming(Method method, Object continuation) throws IllegalAccessException {
        Class<?> machine = continuation.getClass();
        if (!machine.getName().startsWith(method.getDeclaringClass().getName())) {
            return false;
        }
        Field label = ReflectionUtils.findField(machine, "label", int.class);
        if (label == null) {
            return false;
        }
        ReflectionUtils.makeAccessible(label);
        return label.getInt(continuation) < 0;
    }
}
