package dev.decorators.proxy;

import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Knows Mockito's mocks and spies, where it is present. */
public final class Mocks {

    private static final @Nullable Method DETAILS =
            ClassUtils.isPresent("org.mockito.Mockito", Mocks.class.getClassLoader())
                    ? ClassUtils.getMethod(
                            ClassUtils.resolveClassName("org.mockito.Mockito", Mocks.class.getClassLoader()),
                            "mockingDetails",
                            Object.class)
                    : null;

    private Mocks() {}

    public static boolean isMock(Object bean) {
        return DETAILS != null
                && Boolean.TRUE.equals(ReflectionUtils.invokeMethod(
                        ClassUtils.getMethod(DETAILS.getReturnType(), "isMock"),
                        ReflectionUtils.invokeMethod(DETAILS, null, bean)));
    }
}
