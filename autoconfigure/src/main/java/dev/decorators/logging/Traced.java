package dev.decorators.logging;

import static java.lang.annotation.ElementType.METHOD;
import static java.lang.annotation.ElementType.TYPE;
import static java.lang.annotation.RetentionPolicy.RUNTIME;

import dev.decorators.DecoratedBy;
import java.lang.annotation.Documented;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.Target;

/**
 * For debugging: numbers each method's calls from 0, and indents nested ones.
 *
 * <pre>{@code
 * @Traced
 * public int fib(int n) { ... }    // #0 fib(n=2), and later #0 fib -> 1
 * }</pre>
 *
 * <p>Logs at INFO, with the rendering of {@link Logged}. {@code decorators.debug=false} removes it.
 */
@Documented
@Retention(RUNTIME)
@Target({METHOD, TYPE})
@Repeatable(Traced.List.class)
@DecoratedBy(value = TracedDecorator.class, kind = DecoratedBy.Kind.DEBUG)
public @interface Traced {

    /** Holds repeats. */
    @Documented
    @Retention(RUNTIME)
    @Target({METHOD, TYPE})
    @interface List {
        Traced[] value();
    }
}
