package dev.decorators.check;

import dev.decorators.advice.Arrangement;
import dev.decorators.engine.DecoratedClass;
import dev.decorators.engine.MethodChain;
import dev.decorators.engine.WayIn;
import dev.decorators.proxy.ProxyReach;
import dev.decorators.stack.Hierarchy;
import dev.decorators.stack.MethodStack;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.springframework.util.StringUtils;

/**
 * How calls get to the decorators of one kind of object.
 *
 * @param objectClass the very class of the object behind any proxy
 * @param interfaces those of its proxy; none if that is a subclass
 * @param arranged asked only when needed, as it may have to create advisors
 * @param way the application's way in
 * @param ways all that there are, the one that is easiest to adopt first
 */
public record Reach(
        DecoratedClass decorated,
        Class<?> objectClass,
        Origin origin,
        List<Class<?>> interfaces,
        Supplier<Arrangement> arranged,
        WayIn way,
        List<WayIn> ways) {

    /** The decorators among the other advice. */
    public Arrangement arrangement() {
        return arranged.get();
    }

    /** Whether the method enters its chain by itself, and so on a call on {@code this} too. */
    public boolean isDirect(MethodChain chain) {
        return way.reaches(objectClass, chain.stack());
    }

    /** Whether any decorator depends on a proxy. */
    public boolean needsProxy() {
        return ProxyReach.isNeeded(decorated, objectClass, interfaces, way);
    }

    /** The stacks that depend on a proxy, and that it reaches. */
    List<MethodStack> proxied() {
        return decorated.installed().stream()
                .filter(chain -> !isDirect(chain))
                .map(MethodChain::stack)
                .filter(stack -> ProxyReach.obstacle(stack, interfaces) == null)
                .toList();
    }

    /** What that proxy breaks. No framework looks for handlers on an object that is not a bean. */
    List<Harm> harms() {
        return needsProxy()
                ? Harm.doneTo(new Hierarchy(proxied().get(0).type()), interfaces).stream()
                        .filter(harm -> origin != Origin.WRAPPED
                                || (interfaces.isEmpty()
                                        && Modifier.isFinal(harm.method().getModifiers())))
                        .toList()
                : List.of();
    }

    /** The orders, in lower case, any of which would make the method enter its chain by itself. */
    public List<String> cures(MethodStack stack) {
        return ways.stream()
                .map(other -> other.cure(stack, origin == Origin.CONSTRUCTED))
                .filter(Objects::nonNull)
                .toList();
    }

    /** A sentence that offers each of the cures. */
    static String either(List<String> first, List<String> then) {
        List<String> cures = Stream.concat(first.stream(), then.stream())
                .map(StringUtils::uncapitalize)
                .toList();
        int last = cures.size() - 1;
        return StringUtils.capitalize(
                (last == 0 ? "" : String.join(", ", cures.subList(0, last)) + ", or ") + cures.get(last) + ".");
    }

    /** Where an object comes from. */
    public enum Origin {
        /** A bean whose constructor Spring calls itself. */
        CONSTRUCTED,
        /** A bean that a method or a factory hands to Spring. */
        SUPPLIED,
        /** No bean. */
        WRAPPED
    }
}
