package dev.decorators.stack;

import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Supplies the decorators that rules add. */
public interface RuleSource {

    /**
     * The uses that rules put on a class's methods, by implementation, in the order listed.
     *
     * @param beanName the bean whose class this is, if it is known
     */
    Map<Method, List<Use>> usesIn(Class<?> objectClass, @Nullable String beanName);
}
