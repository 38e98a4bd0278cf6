package dev.decorators.engine;

import dev.decorators.problem.Problem;
import dev.decorators.stack.MethodStack;
import dev.decorators.stack.Use;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A way for an object's own methods to enter their chains, so that calls on {@code this} are decorated too. What the
 * application's way does not reach is left to a proxy.
 */
public interface WayIn {

    /** Leaves everything to proxies. */
    WayIn NONE = new WayIn() {};

    /** Whether the method enters its chain by itself on an object of this very class. */
    default boolean reaches(Class<?> objectClass, MethodStack stack) {
        return false;
    }

    /** The class that the instances of a bean will have. */
    default Class<?> classOf(String beanName, Class<?> declared) {
        return declared;
    }

    /** The entrance of an object on which this reaches any method. Its decorators run from the first time of asking. */
    default @Nullable Entrance admit(Object target, DecoratedClass decorated) {
        return null;
    }

    /** Spring has constructed the object, and is about to set it up. */
    default void populating(Object target) {}

    /** Whether decorators stand among Spring's advice where a proxy would put them, rather than inside all of it. */
    default boolean keepsOrder() {
        return true;
    }

    /** Why this does not reach a use that it should have reached, if so. */
    default @Nullable Obstacle missed(MethodStack stack, Use use) {
        return null;
    }

    /** What keeps this from working at all, once every bean's class has been seen. */
    default List<Problem> problems(List<MethodChain> methods) {
        return List.of();
    }

    /**
     * What would make this reach a method that is not reached now, as an order in lower case; {@code null} if nothing.
     *
     * @param constructed whether Spring calls the object's constructor itself
     */
    default @Nullable String cure(MethodStack stack, boolean constructed) {
        return null;
    }

    /** Lets go of the application's objects. */
    default void close() {}
}
