package dev.decorators;

import java.lang.annotation.Annotation;

/**
 * A function that takes a function and returns another.
 *
 * <pre>{@code
 * public Invoker decorate(Doubled annotation, DecoratedMethod method, Invoker next) {
 *     return call -> 2 * (int) next.invoke(call);
 * }
 * }</pre>
 *
 * @param <A> the annotation, which names this class in {@link DecoratedBy}
 */
@FunctionalInterface
public interface Decorator<A extends Annotation> {

    /**
     * Runs once per class, method and use of the annotation. All instances and threads share the result.
     *
     * @param annotation the attributes, with placeholders resolved
     * @param method the method being decorated
     * @param next everything further in: decorators, Spring's advice and the method
     * @return what runs on every call; {@code next} itself adds nothing to a call
     * @throws CannotDecorateException to stop the start with a reason and a cure; any other exception stops it too
     */
    Invoker decorate(A annotation, DecoratedMethod method, Invoker next);

    /**
     * Whether nothing is lost when a call on {@code this} skips this decorator, because of what the caller runs under.
     * Asked at start-up, which reports the call otherwise. By default, the caller must carry an equal annotation.
     */
    default boolean isMadeUpFor(A annotation, DecoratedMethod method, SelfCall call) {
        return call.decorators().contains(annotation);
    }
}
