package dev.decorators.engine;

import dev.decorators.stack.Callbacks;
import dev.decorators.stack.Use;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * An object whose own methods enter their chains.
 *
 * <p>Some calls have been through part of the chain when they reach the method, because a proxy ran that part. They
 * come with a {@link Pass} on the thread, which says where to go on.
 */
public class Entrance {

    /** The place of a call that is to run no decorator. */
    public static final int BODY = -1;

    private final DecoratedObject object;
    private final ThreadLocal<@Nullable Pass> passes;
    private volatile @Nullable Predicate<Method> callbacks;

    /** These spare most calls a look at the thread and at the callbacks. Only the thread that sets one has to see it. */
    private boolean passed;

    private boolean expecting;

    /** @param passes one for all the objects of an application */
    public Entrance(DecoratedObject object, ThreadLocal<@Nullable Pass> passes) {
        this.object = object;
        this.passes = passes;
    }

    public final DecoratedObject object() {
        return object;
    }

    /** Whether {@link #placeOf} may answer anything but 0. */
    protected final boolean isWatched() {
        return passed | expecting;
    }

    /** Names the methods that Spring is about to call by name, such as a {@code @Bean}'s init method. */
    public final void expect(Set<String> names) {
        callbacks = names.isEmpty() ? null : method -> names.contains(method.getName());
        expecting = !names.isEmpty();
    }

    /** Until {@link #expect}, Spring injects and binds the object's properties, and calls its framework's hooks. */
    public final void expectSetUp() {
        callbacks = Callbacks::isSetUp;
        expecting = true;
    }

    /** The place in the stack at which an execution of the method starts, or {@link #BODY}. */
    public final int placeOf(MethodChain chain, Object target) {
        if (!isWatched()) {
            return 0;
        }
        Pass pass = passes.get();
        if (pass != null && pass.chain == chain && pass.target == target) {
            passes.set(null);
            return pass.place;
        }
        return isCallback(chain) ? BODY : 0;
    }

    /** Calls the method so that it skips the decorators before {@code place}. */
    public final @Nullable Object call(MethodChain chain, int place, Object target, @Nullable Object[] values)
            throws Throwable {
        Pass pass = new Pass(chain, target, place == chain.size() ? BODY : place);
        // A suspend function is called when its publisher is subscribed to, which may be on another thread.
        return chain.isSuspending() ? chain.suspended(values, continued -> call(pass, continued)) : call(pass, values);
    }

    private @Nullable Object call(Pass pass, @Nullable Object[] values) throws Throwable {
        if (!passed) {
            passed = true;
        }
        passes.set(pass);
        try {
            return pass.chain.callable().invoke(pass.target, values);
        } catch (InvocationTargetException failure) {
            throw failure.getTargetException();
        } finally {
            passes.set(null);
        }
    }

    /** A class's decorators leave Spring's callbacks alone. One written on the callback itself is meant to run. */
    private boolean isCallback(MethodChain chain) {
        Predicate<Method> expected = callbacks;
        return expected != null
                && expected.test(chain.stack().method())
                && chain.stack().uses().stream().noneMatch(use -> use.source() == Use.Source.METHOD);
    }

    /** Leave for one execution of one method to start in the middle of its chain. */
    public record Pass(MethodChain chain, Object target, int place) {}
}
