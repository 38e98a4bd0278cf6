package dev.decorators.console;

import static java.lang.annotation.ElementType.ANNOTATION_TYPE;
import static java.lang.annotation.ElementType.METHOD;
import static java.lang.annotation.RetentionPolicy.RUNTIME;

import dev.decorators.DecoratedBy;
import java.lang.annotation.Documented;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.Target;

/**
 * Colours a returned text by the word before its first colon.
 *
 * <pre>{@code
 * @Colorize
 * public String status() { return "SUCCESS: the oven is hot"; }
 * }</pre>
 *
 * <p>Other text and {@code null} pass unchanged. Follows {@code spring.output.ansi.enabled}; under {@code detect},
 * {@code NO_COLOR} wins, then {@code FORCE_COLOR}, then whether output is a terminal.
 */
@Documented
@Retention(RUNTIME)
@Target({METHOD, ANNOTATION_TYPE})
@Repeatable(Colorize.List.class)
@DecoratedBy(ColorizeDecorator.class)
public @interface Colorize {

    /** For {@code SUCCESS:}. */
    Color success() default Color.GREEN;

    /** For {@code WARNING:}. */
    Color warning() default Color.ORANGE;

    /** For {@code ERROR:}. */
    Color error() default Color.RED;

    /** Holds repeats. */
    @Documented
    @Retention(RUNTIME)
    @Target({METHOD, ANNOTATION_TYPE})
    @interface List {
        Colorize[] value();
    }
}
