package dev.decorators.engine;

import static java.util.Objects.requireNonNull;

import dev.decorators.Invoker;
import dev.decorators.outcome.Coroutines;
import dev.decorators.problem.Problem;
import dev.decorators.stack.MethodStack;
import java.lang.reflect.Method;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.KotlinDetector;
import org.springframework.util.ReflectionUtils;

/** One method's stack as a function. It is built once: at the end of start-up, or by a call that comes sooner. */
public final class MethodChain {

    private final MethodStack stack;
    private final int size;
    private final boolean suspending;
    private final ChainBuilder builder;
    private final ReentrantLock building = new ReentrantLock();
    private volatile @Nullable Chain built;
    private volatile @Nullable Supplier<Placement> placement;

    MethodChain(MethodStack stack, ChainBuilder builder) {
        this.stack = stack;
        this.builder = builder;
        this.size = stack.installed().size();
        this.suspending = KotlinDetector.isSuspendingFunction(stack.method());
    }

    public MethodStack stack() {
        return stack;
    }

    /** How many decorators are installed. */
    public int size() {
        return size;
    }

    /** Whether the last argument is a Kotlin continuation. */
    public boolean isSuspending() {
        return suspending;
    }

    /** The other advice on the method and where the decorators stand in it, as on the latest bean of the class. */
    public Placement advice() {
        Supplier<Placement> known = placement;
        return known != null ? known.get() : Placement.alone(stack);
    }

    /** Says where to find {@link #advice()}. */
    public void place(Supplier<Placement> source) {
        placement = source;
    }

    /** The decorators from a place in the stack on, up to where the {@link MethodCall} says that it ends. */
    public Invoker from(int place) {
        return build().entries().get(place);
    }

    /** Runs the decorators' {@code decorate}, unless that has happened. */
    public Chain build() {
        Chain chain = built;
        return chain != null ? chain : buildOnce();
    }

    /** The publisher that a {@code suspend} function is inside a chain. The body gets a continuation of its own. */
    public Object suspended(@Nullable Object[] values, Body body) {
        int last = values.length - 1;
        return new Coroutines(stack.method()).toPublisher(requireNonNull(values[last]), continuation -> {
            Object[] continued = values.clone();
            continued[last] = continuation;
            return body.run(continued);
        });
    }

    Method callable() {
        Method method = stack.method();
        ReflectionUtils.makeAccessible(method);
        return method;
    }

    private Chain buildOnce() {
        if (building.isHeldByCurrentThread()) {
            throw new IllegalStateException(stack.name() + " was called while its own decorators were being set up."
                    + " Do not call it from a decorator's constructor or from decorate; call it from the invoker.");
        }
        building.lock();
        try {
            Chain chain = built;
            if (chain == null) {
                chain = builder.build(stack, this::advice);
                built = chain;
            }
            return chain;
        } finally {
            building.unlock();
        }
    }

    /** Runs a method with the values given. */
    public interface Body {
        @Nullable
        Object run(@Nullable Object[] values) throws Throwable;
    }

    /**
     * The built functions.
     *
     * @param entries per installed use, the function that starts with it
     * @param sites the installed uses, outermost first
     * @param problems what the decorators found. If one could not decorate, every function throws.
     */
    public record Chain(List<Invoker> entries, List<Site> sites, List<Problem> problems) {}
}
