package dev.decorators.stack;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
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

    /** Frameworks find these on the class, whatever their visibility, and call them on the bean's proxy. */
    private static final Set<String> HANDLERS = Set.of(
            "jakarta.persistence.PostLoad",
            "jakarta.persistence.PostPersist",
            "jakarta.persistence.PostRemove",
            "jakarta.persistence.PostUpdate",
            "jakarta.persistence.PrePersist",
            "jakarta.persistence.PreRemove",
            "jakarta.persistence.PreUpdate",
            "org.springframework.boot.actuate.endpoint.annotation.DeleteOperation",
            "org.springframework.boot.actuate.endpoint.annotation.ReadOperation",
            "org.springframework.boot.actuate.endpoint.annotation.WriteOperation",
            "org.springframework.graphql.data.method.annotation.BatchMapping",
            "org.springframework.graphql.data.method.annotation.SchemaMapping",
            "org.springframework.messaging.handler.annotation.MessageExceptionHandler",
            "org.springframework.messaging.handler.annotation.MessageMapping",
            "org.springframework.messaging.simp.annotation.SubscribeMapping",
            "org.springframework.web.bind.annotation.ExceptionHandler",
            "org.springframework.web.bind.annotation.InitBinder",
            "org.springframework.web.bind.annotation.ModelAttribute",
            "org.springframework.web.service.annotation.HttpExchange");

    /** Handlers, each with the class of the bean that registers them and stops the start if a proxy hides one. */
    private static final Map<String, String> REGISTERED = Map.of(
            "org.springframework.context.event.EventListener",
            "org.springframework.context.event.EventListenerMethodProcessor",
            "org.springframework.jms.annotation.JmsListener",
            "org.springframework.jms.annotation.JmsListenerAnnotationBeanPostProcessor",
            "org.springframework.scheduling.annotation.Scheduled",
            "org.springframework.scheduling.annotation.ScheduledAnnotationBeanPostProcessor");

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
        if (isRoute(declarations)) {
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

    /** Whether the method is there for Spring to set the bean up or take it down, which it does past the proxy. */
    public static boolean isOnlyForTheBeanItself(List<Method> declarations) {
        return isCalledPastProxy(declarations) || declarations.stream().anyMatch(Callbacks::isOfAware);
    }

    public static boolean isRoute(List<Method> declarations) {
        return declarations.stream().anyMatch(declared -> has(declared, ROUTE));
    }

    /** Whether a framework calls the method by reflection: for a request, a message, an event or on a schedule. */
    public static boolean isHandler(List<Method> declarations) {
        return isRoute(declarations)
                || registrarOf(declarations) != null
                || declarations.stream().anyMatch(declared -> has(declared, HANDLERS));
    }

    /** Whether this is a handler that its class's decorators would cover, were it not private. */
    public static boolean isUncoveredHandler(List<Method> declarations) {
        return isHandler(declarations)
                && !Modifier.isStatic(declarations.get(0).getModifiers())
                && !isCovered(declarations)
                && declarations.stream().noneMatch(Callbacks::isSpringCallback);
    }

    /** The class of the bean that refuses to register this handler if a proxy hides it, if there is such a one. */
    public static @Nullable String registrarOf(List<Method> declarations) {
        return REGISTERED.entrySet().stream()
                .filter(entry -> declarations.stream().anyMatch(declared -> has(declared, Set.of(entry.getKey()))))
                .map(Map.Entry::getValue)
                .min(String::compareTo)
                .orElse(null);
    }

    /** Whether Spring may call the method to set a bean up: a property's accessor, or a hook of its own classes. */
    public static boolean isSetUp(Method method) {
        return method.getName().matches(method.getParameterCount() == 0 ? "(get|is)[A-Z].*" : "set[A-Z].*")
                || Hierarchy.supertypesOf(method.getDeclaringClass()).stream()
                        .anyMatch(type -> Libraries.isFramework(type)
                                && Arrays.stream(type.getDeclaredMethods())
                                        .anyMatch(hook -> hook.getName().equals(method.getName())));
    }

    private static boolean isOfAware(Method method) {
        Class<?> owner = method.getDeclaringClass();
        return owner.isInterface()
                && Aware.class.isAssignableFrom(owner)
                && owner.getName().startsWith("org.springframework.");
    }

    private static boolean isSpringCallback(Method method) {
        return INTERFACES.contains(method.getDeclaringClass().getName())
                || isOfAware(method)
                || has(method, PAST_THE_PROXY)
                || has(method, THROUGH_THE_PROXY);
    }

    private static boolean has(Method method, Set<String> annotations) {
        return method.getDeclaredAnnotations().length > 0
                && annotations.stream().anyMatch(MergedAnnotations.from(method)::isPresent);
    }
}
