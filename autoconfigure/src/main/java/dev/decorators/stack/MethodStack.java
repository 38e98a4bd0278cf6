package dev.decorators.stack;

import dev.decorators.problem.Problem;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.springframework.util.ClassUtils;

/**
 * A method and the decorators that reach it.
 *
 * @param type the user's class
 * @param declarations the implementation, then what it overrides or implements
 * @param uses outermost first, so guards lead. Removed decorators are among them.
 */
public record MethodStack(Class<?> type, List<Method> declarations, List<Use> uses) {

    public MethodStack {
        declarations = List.copyOf(declarations);
        uses = uses.stream()
                .sorted(Comparator.comparing(use -> !use.type().isGuard()))
                .toList();
    }

    public Method method() {
        return declarations.get(0);
    }

    /** {@code OrderService.place}. */
    public String name() {
        return nameOf(type, method().getName());
    }

    /** The uses that no switch has removed. */
    public List<Use> installed() {
        return uses.stream().filter(use -> use.type().isInstalled()).toList();
    }

    /** A use that cannot work here, which is fatal if the program is wrong without it. */
    public Problem cannotRun(Use use, String reason, String action) {
        String description = describe(use) + " cannot run, because " + reason + ".";
        return new Problem(name(), description, action, use.type().isVital()).concerning(type, method().getName());
    }

    /** Something that works, but not as its author is likely to expect. */
    public Problem misuse(String description, String action) {
        return Problem.misuse(name(), description, action).concerning(type, method().getName());
    }

    /** {@code @Timed on OrderService.place}. */
    public String describe(Use use) {
        String rule = use.source() == Use.Source.RULE ? " (" + use.place() + ")" : "";
        return use.type().label() + rule + " on " + label();
    }

    /** The name, with the parameter types if it takes them to tell which method is meant. */
    public String label() {
        return labelOf(type, method());
    }

    /** The same for any method: {@code OrderService.place} or {@code OrderService.place(String, int)}. */
    public static String labelOf(Class<?> type, Method method) {
        String name = nameOf(type, method.getName());
        long namesakes = new Hierarchy(type)
                .methods().stream()
                        .filter(declarations -> declarations.get(0).getName().equals(method.getName()))
                        .count();
        return namesakes < 2
                ? name
                : Arrays.stream(method.getParameterTypes())
                        .map(Class::getSimpleName)
                        .collect(Collectors.joining(", ", name + "(", ")"));
    }

    /** {@code OrderService.place}, for any method. */
    public static String nameOf(Class<?> type, String method) {
        return (type.isAnonymousClass() ? ClassUtils.getShortName(type) : type.getSimpleName()) + "." + method;
    }
}
