package dev.decorators.engine;

import dev.decorators.stack.MethodStack;
import dev.decorators.stack.StackFinder;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** One application's decorated classes. */
public final class Engine {

    private final StackFinder finder;
    private final ChainBuilder builder;
    private final Predicate<Method> woven;
    private final InstanceStates states = new InstanceStates();
    private final Map<Class<?>, DecoratedClass> classes = new ConcurrentHashMap<>();

    /** @param woven whether calls of a method enter its chain through woven code instead of a proxy */
    public Engine(StackFinder finder, ChainBuilder builder, Predicate<Method> woven) {
        this.finder = finder;
        this.builder = builder;
        this.woven = woven;
    }

    /**
     * What annotations and rules make of an object's class. No decorator runs yet.
     *
     * @param beanName the bean whose class this is, if it is known
     */
    public DecoratedClass classOf(Class<?> objectClass, @Nullable String beanName) {
        Class<?> key = ClassUtils.getUserClass(objectClass);
        DecoratedClass known = classes.get(key);
        if (known != null) {
            return known;
        }
        // Not computeIfAbsent: finding loads classes and may ask the bean factory, which may lead back here.
        DecoratedClass found = decorate(finder.find(key, beanName), woven);
        return Objects.requireNonNullElse(classes.putIfAbsent(key, found), found);
    }

    /** Stacks made by hand, which are always entered through a proxy. The engine keeps no hold on the result. */
    public DecoratedClass classOf(List<MethodStack> stacks) {
        return decorate(stacks, method -> false);
    }

    /** A new handle on an instance's decorators and their state. Whoever keeps it keeps that state. */
    public DecoratedObject instanceOf(DecoratedClass decoratedClass) {
        return new DecoratedObject(decoratedClass, states);
    }

    /** Every method found so far that annotations or rules reach. */
    public List<MethodChain> methods() {
        return classes.values().stream()
                .flatMap(type -> type.methods().stream())
                .toList();
    }

    private DecoratedClass decorate(List<MethodStack> stacks, Predicate<Method> isWoven) {
        return stacks.isEmpty()
                ? DecoratedClass.PLAIN
                : new DecoratedClass(stacks.stream()
                        .map(stack -> new MethodChain(stack, isWoven.test(stack.method()), builder))
                        .toList());
    }
}
