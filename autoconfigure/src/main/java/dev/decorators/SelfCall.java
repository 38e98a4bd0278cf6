package dev.decorators;

import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.List;

/**
 * A call on {@code this} that passes a decorator by, for {@link Decorator#isMadeUpFor}. Made only by the library.
 */
public interface SelfCall {

    /** The method, called from outside the bean, that makes the call itself or through private methods. */
    Method caller();

    /** The decorators that run round the caller, outermost first, with placeholders resolved. */
    List<Annotation> decorators();

    /** Those of {@link #decorators()} that are of one type. */
    default <A extends Annotation> List<A> decorators(Class<A> type) {
        return decorators().stream().filter(type::isInstance).map(type::cast).toList();
    }

    /** Spring's and other libraries' advice round the caller, outermost first. */
    List<Advice> advice();

    /**
     * Whether the caller hands the call to an executor or a new thread. What belongs to the caller's thread, such as
     * its transaction or its lock, does not cover the call then.
     */
    default boolean isOnAnotherThread() {
        return false;
    }

    /** The position of the caller's parameter that is passed on unchanged as this argument, or -1 if none is known to be. */
    default int originOf(int argument) {
        return -1;
    }
}
