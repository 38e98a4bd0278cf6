package dev.decorators;

import java.lang.annotation.Annotation;
import java.util.Map;

/**
 * Decorates objects and lambdas that are not beans. Inject it.
 *
 * <pre>{@code
 * Runnable job = decorators.with(Timed.class).with(Transacted.class).wrap(Runnable.class, this::importOrders);
 * }</pre>
 */
public interface Decorators {

    /**
     * Applies the annotations on the target's class, and the rules that match it.
     *
     * @return the target itself if it has no decorator or is decorated already. For a final class, an object that has
     *     only the target's interfaces.
     */
    <T> T wrap(T target);

    /** Starts a stack with a decorator's default attributes. */
    Stack with(Class<? extends Annotation> decorator);

    /** Starts a stack. The attributes bind as properties do: relaxed names, and text for enums, numbers and lists. */
    Stack with(Class<? extends Annotation> decorator, Map<String, ?> attributes);

    /** An immutable list of decorators. The first is outermost, except that guards come before the rest. */
    interface Stack {

        /** Adds a decorator inside the earlier ones. */
        Stack with(Class<? extends Annotation> decorator);

        /** Adds a decorator with attributes inside the earlier ones. */
        Stack with(Class<? extends Annotation> decorator, Map<String, ?> attributes);

        /**
         * Puts this stack, and nothing else, round the methods of {@code type}. Wrapping a wrapped object adds an outer
         * layer.
         */
        <T> T wrap(Class<? super T> type, T target);
    }
}
