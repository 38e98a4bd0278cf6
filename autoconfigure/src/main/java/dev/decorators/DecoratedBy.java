package dev.decorators;

import static java.lang.annotation.ElementType.ANNOTATION_TYPE;
import static java.lang.annotation.RetentionPolicy.RUNTIME;

import java.lang.annotation.Documented;
import java.lang.annotation.Retention;
import java.lang.annotation.Target;

/**
 * Makes an annotation a decorator.
 *
 * <pre>{@code
 * @Retention(RUNTIME) @Target(METHOD)
 * @DecoratedBy(Doubling.class)
 * public @interface Doubled {}
 * }</pre>
 *
 * <p>The annotation needs {@code RUNTIME} retention; without it, nothing can see it on a method.
 */
@Documented
@Retention(RUNTIME)
@Target(ANNOTATION_TYPE)
public @interface DecoratedBy {

    /**
     * The decorator: the bean of this type, else one new instance per application, made with constructor injection
     * and destroyed at shutdown.
     */
    Class<? extends Decorator<?>> value();

    /** Decides which switches apply, and the place in the stack. */
    Kind kind() default Kind.NORMAL;

    /** The name in properties and the endpoint; by default the annotation's simple name in kebab-case. */
    String name() default "";

    /**
     * The kinds of other advice that this decorator is only safe outside of, as a lock is outside a transaction. It is
     * put there, or else the start reports why it could not be.
     */
    Advice.Kind[] outside() default {};

    /** The kinds of other advice that this decorator is only safe inside of, as a transaction is inside a cache. */
    Advice.Kind[] inside() default {};

    /** What a decorator is for. */
    enum Kind {
        /** Observes or speeds up. Can be paused, and is removed by {@code decorators.enabled=false}. */
        NORMAL,
        /** For development. Like {@link #NORMAL}, and also removed by {@code decorators.debug=false}. */
        DEBUG,
        /** The program is wrong without it. Cannot be paused, and stops the start where it cannot work. */
        ESSENTIAL,
        /** Decides who may call. Like {@link #ESSENTIAL}, and runs before all other advice. */
        GUARD
    }
}
