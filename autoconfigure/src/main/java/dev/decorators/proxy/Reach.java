package dev.decorators.proxy;

import dev.decorators.engine.DecoratedClass;
import dev.decorators.stack.Hierarchy;
import dev.decorators.stack.MethodStack;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/** Which methods a proxy can intercept. */
public final class Reach {

    private static final String OR_WEAVE = ", or set decorators.mode=weaving.";

    private Reach() {}

    /**
     * Why no call of the method can pass through a proxy, if so.
     *
     * @param interfaces those of the proxy; none if it is a subclass
     */
    public static @Nullable Obstacle obstacle(MethodStack stack, List<Class<?>> interfaces) {
        Method method = stack.method();
        int modifiers = method.getModifiers();
        if (Modifier.isStatic(modifiers)) {
            return new Obstacle("the method is static", "Make it an instance method.");
        }
        if (Modifier.isPrivate(modifiers)) {
            return new Obstacle("the method is private", "Make it non-private" + OR_WEAVE);
        }
        if (ReflectionUtils.isEqualsMethod(method) || ReflectionUtils.isHashCodeMethod(method)) {
            return new Obstacle("a proxy answers that method itself", "Remove the annotation" + OR_WEAVE);
        }
        if (!interfaces.isEmpty()) {
            boolean declared = stack.declarations().stream()
                    .anyMatch(declaration ->
                            interfaces.stream().anyMatch(declaration.getDeclaringClass()::isAssignableFrom));
            return declared || ReflectionUtils.isToStringMethod(method)
                    ? null
                    : new Obstacle(
                            "the object is behind an interface proxy and none of its interfaces has the method",
                            "Declare it in an interface, use a class proxy (spring.aop.proxy-target-class=true)"
                                    + OR_WEAVE);
        }
        String closed = Subclassing.obstacle(stack.type());
        if (closed != null) {
            return new Obstacle(
                    closed + " and cannot be proxied",
                    "Make it a class that can be extended (in Kotlin, open)" + OR_WEAVE);
        }
        if (Modifier.isFinal(modifiers)) {
            return new Obstacle("the method is final", "Remove final (in Kotlin, add open)" + OR_WEAVE);
        }
        return Hierarchy.isInheritable(method, stack.type())
                ? null
                : new Obstacle("the method is package-private in another package", "Make it protected" + OR_WEAVE);
    }

    /** Whether such a proxy would bring any call to a decorator that woven code does not. */
    public static boolean needsProxy(DecoratedClass decorated, List<Class<?>> interfaces) {
        return decorated.installed().stream()
                .anyMatch(chain -> !chain.isWoven() && obstacle(chain.stack(), interfaces) == null);
    }

    /** A reason and its cure. */
    public record Obstacle(String reason, String action) {}
}
