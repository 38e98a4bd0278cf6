package dev.decorators.stack;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Set;
import org.springframework.beans.factory.Aware;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.ReflectionUtils;

/** Knows the methods that the JVM or Spring calls for its own purposes, which a class's decorators leave alone. */
public final class Callbacks {

    private static final Set<String> INTERFACES = Set.of(
            "java.lang.AutoCloseable",
            "org.springframework.beans.factory.InitializingBean",
            "org.springframework.beans.factory.DisposableBean",
            "org.springframework.beans.factory.SmartInitializingSingleton",
            "org.springframework.context.Lifecycle",
            "org.springframework.context.SmartLifecycle",
            "org.springframework.context.Phased",
            "org.springframework.core.Ordered");

    /** Spring calls these on the bean itself, never on its proxy. */
    private static final Set<String> PAST_THE_PROXY = Set.of(
            "jakarta.annotation.PostConstruct",
            "jakarta.annotation.PreDestroy",
            "jakarta.annotation.Resource",
            "jakarta.inject.Inject",
            "org.springframework.beans.factory.annotation.Autowired",
            "org.springframework.beans.factory.annotation.Value");

    private static final Set<String> THROUGH_THE_PROXY = Set.of(
            "org.springframework.context.annotation.Bean",
            "org.springframework.messaging.handler.annotation.MessageExceptionHandler",
            "org.springframework.web.bind.annotation.ExceptionHandler",
            "org.springframework.web.bind.annotation.InitBinder",
            "org.springframework.web.bind.annotation.ModelAttribute");

    private static final Set<String> ROUTE = Set.of("org.springframework.web.bind.annotation.RequestMapping");

    private Callbacks() {}

    /**
     * Whether a decorator on the class, or a rule, applies to a method. Spring serves a route even from a private
     * method, so that counts: better to hear that it cannot be guarded than to leave it open.
     *
     * @param declarations the implementation and what it overrides
     */
    public static boolean isCovered(List<Method> declarations) {
        Method method = declarations.get(0);
        if (Modifier.isStatic(method.getModifiers()) || isOfObject(method)) {
            return false;
        }
        if (declarations.stream().anyMatch(declared -> has(declared, ROUTE))) {
            return true;
        }
        return !Modifier.isPrivate(method.getModifiers())
                && declarations.stream().noneMatch(Callbacks::isSpringCallback);
    }

    /** Whether the method is, or overrides, one of {@code Object}'s. */
    public static boolean isOfObject(Method method) {
        return ReflectionUtils.findMethod(Object.class, method.getName(), method.getParameterTypes()) != null;
    }

    /** Whether Spring calls the method without going through the bean's proxy. */
    public static boolean isCalledPastProxy(List<Method> declarations) {
        return declarations.stream()
                .anyMatch(method -> has(method, PAST_THE_PROXY)
                        || method.getDeclaringClass() == InitializingBean.class
                        || method.getDeclaringClass() == DisposableBean.class);
    }

    private static boolean isSpringCallback(Method method) {
        Class<?> owner = method.getDeclaringClass();
        return INTERFACES.contains(owner.getName())
                || (owner.isInterface()
                        && Aware.class.isAssignableFrom(owner)
                        && owner.getName().startsWith("org.springframework."))
                || has(method, PAST_THE_PROXY)
                || has(method, THROUGH_THE_PROXY);
    }

    private static boolean has(Method method, Set<String> annotations) {
        MergedAnnotations present = MergedAnnotations.from(method);
        return method.getDeclaredAnnotations().length > 0
                && annotations.stream().anyMatch(present::isPresent);
    }
}
