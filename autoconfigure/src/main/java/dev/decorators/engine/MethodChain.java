package dev.decorators.engine;

import dev.decorators.Invoker;
import dev.decorators.problem.Problem;
import dev.decorators.stack.MethodStack;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.springframework.core.KotlinDetector;

/** One method's stack as a function. It is built once: at the end of start-up, or by a call that comes sooner. */
public final class MethodChain {

    private final MethodStack stack;
    private final boolean woven;
    private final boolean suspending;
    private final boolean guarded;
    private final ChainBuilder builder;
    private final ReentrantLock building = new ReentrantLock();
    private volatile @Nullable Chain built;

    MethodChain(MethodStack stack, boolean woven, ChainBuilder builder) {
        this.stack = stack;
        this.woven = woven;
        this.builder = builder;
        this.suspending = KotlinDetector.isSuspendingFunction(stack.method());
        this.guarded = has(Section.GUARDS);
    }

    public MethodStack stack() {
        return stack;
    }

    /** Whether calls enter through woven code instead of a proxy. */
    public boolean isWoven() {
        return woven;
    }

    /** Whether the last argument is a Kotlin continuation. */
    public boolean isSuspending() {
        return suspending;
    }

    public boolean isGuarded() {
        return guarded;
    }

    /** Whether any installed decorator belongs to the section. */
    public boolean has(Section section) {
        return stack.installed().stream().anyMatch(use -> Section.of(use) == section);
    }

    /** The section's decorators round the rest of a {@link MethodCall}. */
    public Invoker invoker(Section section) {
        Chain chain = build();
        return section == Section.GUARDS ? chain.guards() : chain.rest();
    }

    /** Runs the decorators' {@code decorate}, unless that has happened. */
    public Chain build() {
        Chain chain = built;
        return chain != null ? chain : buildOnce();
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
                chain = builder.build(stack);
                built = chain;
            }
            return chain;
        } finally {
            building.unlock();
        }
    }

    /**
     * The built functions.
     *
     * @param sites the installed uses, outermost first
     * @param problems what the decorators found. If one could not decorate, both functions throw.
     */
    public record Chain(Invoker guards, Invoker rest, List<Site> sites, List<Problem> problems) {}
}
