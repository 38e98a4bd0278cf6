package dev.decorators.engine;

import dev.decorators.stack.Hierarchy;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.support.AopUtils;

/** The chains of one class, found by any of the names that a method goes by. */
public final class DecoratedClass {

    /** Any class without decorators. */
    public static final DecoratedClass PLAIN = new DecoratedClass(List.of());

    private final List<MethodChain> methods;
    private final List<MethodChain> installed;
    private final Map<Method, MethodChain> byDeclaration = new HashMap<>();
    private final Map<Object, Optional<MethodChain>> byEntry = new ConcurrentHashMap<>();

    DecoratedClass(List<MethodChain> methods) {
        this.methods = methods;
        this.installed = methods.stream()
                .filter(chain -> !chain.stack().installed().isEmpty())
                .toList();
        installed.forEach(chain -> chain.stack().declarations().forEach(method -> byDeclaration.put(method, chain)));
    }

    /** All methods with a stack, even if switches have emptied it. */
    public List<MethodChain> methods() {
        return methods;
    }

    /** The methods that have a decorator left. */
    public List<MethodChain> installed() {
        return installed;
    }

    /** The chain of a method as an interface, a bridge or a generated subclass declares it. */
    public @Nullable MethodChain find(Method method) {
        MethodChain chain = byDeclaration.get(method);
        if (chain != null || installed.isEmpty() || !Hierarchy.isInheritable(method, method.getDeclaringClass())) {
            return chain;
        }
        return byDeclaration.get(
                AopUtils.getMostSpecificMethod(method, installed.get(0).stack().type()));
    }

    /**
     * The chain behind a way in, remembered for the path of a call.
     *
     * @param entry an object that is the same at each call of one method
     * @param resolve asked at the first call only
     */
    public <E> @Nullable MethodChain enter(E entry, BiFunction<DecoratedClass, E, @Nullable MethodChain> resolve) {
        Optional<MethodChain> chain = byEntry.get(entry);
        if (chain == null) {
            if (installed.isEmpty()) {
                return null;
            }
            chain = Optional.ofNullable(resolve.apply(this, entry));
            byEntry.put(entry, chain);
        }
        return chain.orElse(null);
    }
}
