package dev.decorators.check;

import dev.decorators.problem.Problem;
import dev.decorators.stack.Callbacks;
import dev.decorators.stack.Hierarchy;
import dev.decorators.stack.Libraries;
import dev.decorators.stack.MethodStack;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.stereotype.Controller;

/**
 * A method that works on a bean, and breaks once that bean is behind a proxy.
 *
 * @param declarations the implementation, then what it overrides or implements
 * @param description continues "OrderService.place …"
 * @param cure a sentence without its full stop, so that another way in can be offered after it
 */
public record Harm(List<Method> declarations, String description, String cure) {

    private static final String EMPTY_FIELDS =
            " and its class is proxied for its decorators, so it would run on the proxy and see empty fields";

    /** Its final method reads a field only for an exception that it is not mapped to, and so never gets. */
    private static final String REACTIVE_HANDLER =
            "org.springframework.web.reactive.result.method.annotation.ResponseEntityExceptionHandler";

    /** @param interfaces those of the proxy; none if it is a subclass */
    public static List<Harm> doneTo(Hierarchy hierarchy, List<Class<?>> interfaces) {
        return hierarchy.methods().stream()
                .filter(declarations -> !Modifier.isStatic(declarations.get(0).getModifiers()))
                .map(declarations -> interfaces.isEmpty()
                        ? byClassProxy(declarations, hierarchy)
                        : byInterfaceProxy(declarations, hierarchy.type(), interfaces))
                .filter(Objects::nonNull)
                .toList();
    }

    /** A way in is a cure only if it leaves no decorator in need of the proxy. */
    Problem problem(Reach reach) {
        List<MethodStack> proxied = reach.proxied();
        List<String> ways = new ArrayList<>(reach.cures(proxied.get(0)));
        proxied.forEach(stack -> ways.retainAll(reach.cures(stack)));
        Class<?> type = proxied.get(0).type();
        return Problem.misuse(
                        MethodStack.nameOf(type, method().getName()),
                        MethodStack.labelOf(type, method()) + " " + description + ".",
                        Reach.either(List.of(cure), ways))
                .concerning(type, method().getName());
    }

    Method method() {
        return declarations.get(0);
    }

    private static @Nullable Harm byClassProxy(List<Method> declarations, Hierarchy hierarchy) {
        Method method = declarations.get(0);
        if (!Hierarchy.isInheritable(method, hierarchy.type())) {
            return Callbacks.isHandler(declarations) ? toHiddenHandler(declarations, hierarchy) : null;
        }
        if (!Modifier.isFinal(method.getModifiers())
                || Callbacks.isOnlyForTheBeanItself(declarations)
                || !FieldUse.isIn(method, hierarchy)) {
            return null;
        }
        Class<?> owner = method.getDeclaringClass();
        if (!Libraries.supplies(owner, hierarchy.type())) {
            return new Harm(declarations, "is final" + EMPTY_FIELDS, "Remove final (in Kotlin, add open)");
        }
        // A library calls its base classes through their interfaces. Their other final methods serve the subclass.
        boolean called = Callbacks.isHandler(declarations)
                || declarations.stream()
                        .anyMatch(declared -> declared.getDeclaringClass().isInterface());
        return called && !owner.getName().equals(REACTIVE_HANDLER)
                ? new Harm(
                        declarations,
                        "is final in " + owner.getSimpleName() + EMPTY_FIELDS,
                        "Move the decorated methods to another bean")
                : null;
    }

    private static @Nullable Harm toHiddenHandler(List<Method> declarations, Hierarchy hierarchy) {
        Method method = declarations.get(0);
        if (Libraries.supplies(method.getDeclaringClass(), hierarchy.type())) {
            return null;
        }
        boolean isPrivate = Modifier.isPrivate(method.getModifiers());
        String visibility = isPrivate ? "is private" : "is package-private in another package";
        String cure = isPrivate ? "Make it non-private" : "Make it protected";
        if (isPrivate && Callbacks.registrarOf(declarations) != null) {
            return new Harm(
                    declarations,
                    visibility + " and its class is proxied for its decorators, so Spring cannot call it",
                    cure);
        }
        return FieldUse.isIn(method, hierarchy) ? new Harm(declarations, visibility + EMPTY_FIELDS, cure) : null;
    }

    private static @Nullable Harm byInterfaceProxy(
            List<Method> declarations, Class<?> type, List<Class<?>> interfaces) {
        if (type.isInterface() || !Callbacks.isHandler(declarations)) {
            return null;
        }
        String proxied = ", because its class has an interface proxy for its decorators and no interface has ";
        String cure = "Use a class proxy (spring.aop.proxy-target-class=true)";
        if (isController(type)
                && Callbacks.isRoute(declarations)
                && interfaces.stream().noneMatch(Harm::isController)) {
            return new Harm(declarations, "would not be served" + proxied + "@Controller", cure);
        }
        boolean declared = declarations.stream()
                .anyMatch(method -> interfaces.stream().anyMatch(method.getDeclaringClass()::isAssignableFrom));
        return declared ? null : new Harm(declarations, "cannot be called by Spring" + proxied + "the method", cure);
    }

    private static boolean isController(Class<?> type) {
        return AnnotatedElementUtils.hasAnnotation(type, Controller.class);
    }
}
