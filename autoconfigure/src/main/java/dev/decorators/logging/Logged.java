package dev.decorators.logging;

import static java.lang.annotation.ElementType.METHOD;
import static java.lang.annotation.ElementType.TYPE;
import static java.lang.annotation.RetentionPolicy.RUNTIME;

import dev.decorators.DecoratedBy;
import java.lang.annotation.Documented;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.Target;
import org.slf4j.event.Level;

/**
 * Logs each call as one line, to the logger of the method's class.
 *
 * <pre>{@code
 * @Logged
 * public boolean login(String user, String password) { ... }    // login(user="ada", password=***) -> true
 * }</pre>
 *
 * <p>Secrets are {@linkplain Masked masked}, control characters are escaped, and long values are cut.
 */
@Documented
@Retention(RUNTIME)
@Target({METHOD, TYPE})
@Repeatable(Logged.List.class)
@DecoratedBy(LoggedDecorator.class)
public @interface Logged {

    /** A label, shown in brackets at the start of the line. */
    String value() default "";

    /** For calls that succeed. While it is off, nothing is rendered. */
    Level level() default Level.INFO;

    /** For calls that fail. */
    Level failureLevel() default Level.WARN;

    /** Whether to log a line before the call too. */
    boolean entry() default false;

    /** Whether to show the arguments, as they were on entry. */
    boolean arguments() default true;

    /** Whether to show the result. */
    boolean result() default true;

    /** Whether to show each argument's class. */
    boolean types() default false;

    /** Holds repeats. */
    @Documented
    @Retention(RUNTIME)
    @Target({METHOD, TYPE})
    @interface List {
        Logged[] value();
    }
}
