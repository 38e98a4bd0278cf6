package dev.decorators.engine;

import dev.decorators.stack.MethodStack;
import dev.decorators.stack.StackFinder;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** One application's decorated classes. */
public final class Engine {

    private final StackFinder finder;
    private final ChainBuilder builder;
    private final InstanceStates states = new InstanceStates();
    private final Map<Class<?>, DecoratedClass> classes = new ConcurrentHashMap<>();

    public Engine(StackFinder finder, ChainBuilder builder) {
        this.finder = finder;
        this.builder = builder;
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
        DecoratedClass found = decorate(finder.find(key, beanName));
        return Objects.requireNonNullElse(classes.putIfAbsent(key, found), found);
    }

    /** Stacks made by hand, which are always entered through a proxy. The engine keeps no hold on the result. */
    public DecoratedClass classOf(List<MethodStack> stacks) {
        return decorate(stacks);
    }

    /** Whether the stack is one that annotations and rules give the class, and not one made by hand. */
    public boolean isOwn(Class<?> objectClass, MethodStack stack) {
        MethodChain chain = classOf(objectClass, null).find(stack.method());
        return chain != null && chain.stack() == stack;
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

    private DecoratedClass decorate(List<MethodStack> stacks) {
        return stacks.isEmpty()
                ? DecoratedClass.PLAIN
                : new DecoratedClass(stacks.stream()
                        .map(stack -> new MethodChain(stack, builder))
                        .toList());
    }
}
