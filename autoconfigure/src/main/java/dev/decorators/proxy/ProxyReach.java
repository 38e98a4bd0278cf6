package dev.decorators.proxy;

import dev.decorators.engine.DecoratedClass;
import dev.decorators.engine.MethodChain;
import dev.decorators.engine.Obstacle;
import dev.decorators.engine.WayIn;
import dev.decorators.stack.Hierarchy;
import dev.decorators.stack.MethodStack;
import dev.decorators.stack.Subclassing;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/** Which methods a proxy can intercept. */
public final class ProxyReach {

    private ProxyReach() {}

    /**
     * Why no call of the method can pass through a proxy, if so.
     *
     * @param interfaces those of the proxy; none if it is a subclass
     */
    public static @Nullable Obstacle obstacle(MethodStack stack, List<Class<?>> interfaces) {
        Method method = stack.method();
        int modifiers = method.getModifiers();
        if (Modifier.isStatic(modifiers)) {
            return new Obstacle("the method is static", "Make it an instance method");
        }
        if (Modifier.isPrivate(modifiers)) {
            return new Obstacle("the method is private", "Make it non-private");
        }
        if (ReflectionUtils.isEqualsMethod(method) || ReflectionUtils.isHashCodeMethod(method)) {
            return new Obstacle("a proxy answers that method itself", "Remove the annotation");
        }
        if (!interfaces.isEmpty()) {
            boolean declared = stack.declarations().stream()
                    .anyMatch(declaration ->
                            interfaces.stream().anyMatch(declaration.getDeclaringClass()::isAssignableFrom));
            return declared || ReflectionUtils.isToStringMethod(method)
                    ? null
                    : new Obstacle(
                            "the object is behind an interface proxy and none of its interfaces has the method",
                            "Declare it in an interface, or use a class proxy (spring.aop.proxy-target-class=true)");
        }
        String closed = Subclassing.obstacle(stack.type());
        if (closed != null) {
            return new Obstacle(
                    closed + " and cannot be proxied", "Make it a class that can be extended (in Kotlin, open)");
        }
        if (Modifier.isFinal(modifiers)) {
            return new Obstacle("the method is final", "Remove final (in Kotlin, add open)");
        }
        return Hierarchy.isInheritable(method, stack.type())
                ? null
                : new Obstacle("the method is package-private in another package", "Make it protected");
    }

    /** Whether such a proxy would bring any call to a decorator that the way in does not. */
    public static boolean isNeeded(
            DecoratedClass decorated, Class<?> objectClass, List<Class<?>> interfaces, WayIn way) {
        return decorated.installed().stream()
                .map(MethodChain::stack)
                .anyMatch(stack -> !way.reaches(objectClass, stack) && obstacle(stack, interfaces) == null);
    }
}
