package dev.decorators;

import java.lang.annotation.Annotation;
import org.jspecify.annotations.Nullable;

/**
 * A decorator that is handed its methods, to call them later: Python's {@code @window.on_keypress('p')}.
 *
 * @param <A> the annotation
 */
public interface Registrar<A extends Annotation> extends Decorator<A> {

    /** Runs at the end of start-up, once per singleton bean, method and use of the annotation. */
    void register(A annotation, DecoratedMethod method, Handler handler);

    /** Leaves calls as they are, unless overridden. */
    @Override
    default Invoker decorate(A annotation, DecoratedMethod method, Invoker next) {
        return next;
    }

    /** One method of one bean. */
    @FunctionalInterface
    interface Handler {

        /** Calls the method through all its decorators and Spring's advice. The first call creates a lazy bean. */
        @Nullable
        Object call(@Nullable Object... arguments) throws Throwable;
    }
}
