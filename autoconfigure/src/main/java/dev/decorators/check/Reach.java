package dev.decorators.check;

import dev.decorators.advice.Arrangement;
import dev.decorators.engine.DecoratedClass;
import dev.decorators.engine.MethodChain;
import dev.decorators.engine.WayIn;
import dev.decorators.proxy.ProxyReach;
import dev.decorators.stack.MethodStack;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.springframework.util.StringUtils;

/**
 * How calls get to the decorators of one kind of object.
 *
 * @param objectClass the very class of the object behind any proxy
 * @param constructed whether Spring calls its constructor itself
 * @param interfaces those of its proxy; none if that is a subclass
 * @param way the application's way in
 * @param ways all that there are, the one that is easiest to adopt first
 */
public record Reach(
        DecoratedClass decorated,
        Class<?> objectClass,
        boolean constructed,
        List<Class<?>> interfaces,
        Arrangement arrangement,
        WayIn way,
        List<WayIn> ways) {

    /** Whether the method enters its chain by itself, and so on a call on {@code this} too. */
    public boolean isDirect(MethodChain chain) {
        return way.reaches(objectClass, chain.stack());
    }

    /** Whether any decorator depends on a proxy. */
    public boolean needsProxy() {
        return ProxyReach.isNeeded(decorated, objectClass, interfaces, way);
    }

    /** The orders, in lower case, any of which would make the method enter its chain by itself. */
    public List<String> cures(MethodStack stack) {
        return ways.stream()
                .map(other -> other.cure(stack, constructed))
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
}
