package dev.decorators.resilience;

import static java.lang.annotation.ElementType.METHOD;
import static java.lang.annotation.ElementType.TYPE;
import static java.lang.annotation.RetentionPolicy.RUNTIME;

import dev.decorators.Advice;
import dev.decorators.DecoratedBy;
import java.lang.annotation.Documented;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.Target;

/**
 * Runs the method again when it fails. The caller gets the last failure itself.
 *
 * <pre>{@code
 * @Retried(on = TransientDataAccessException.class, attempts = 5)
 * @Transacted
 * public void transfer(long from, long to, long cents) { ... }
 * }</pre>
 *
 * <p>It never retries an {@link Error}, a refusal, an interrupt or a cancellation, a stream that has emitted a value,
 * or anything once the caller's transaction is rollback-only. A later result holds no thread while it waits.
 */
@Documented
@Retention(RUNTIME)
@Target({METHOD, TYPE})
@Repeatable(Retried.List.class)
@DecoratedBy(
        value = RetriedDecorator.class,
        kind = DecoratedBy.Kind.ESSENTIAL,
        outside = Advice.Kind.TRANSACTION,
        inside = {Advice.Kind.ASYNC, Advice.Kind.SECURITY})
public @interface Retried {

    /** The most runs, the first included. */
    int attempts() default 3;

    /** The failures to retry. A failure matches if it, or one of its causes, is of one of these types. */
    Class<? extends Throwable>[] on() default Exception.class;

    /** The failures never to retry, matched in the same way. This wins over {@link #on}. */
    Class<? extends Throwable>[] except() default {};

    /** The first wait, with its unit. Each wait is up to a quarter longer, at random. */
    String delay() default Backoff.DEFAULT_DELAY;

    /** How many times as long as the one before each wait is; at least 1. */
    double multiplier() default 2;

    /** The longest wait. Left as it is, it does not shorten a longer {@link #delay}. */
    String maxDelay() default Backoff.DEFAULT_MAX_DELAY;

    /** Holds repeats. */
    @Documented
    @Retention(RUNTIME)
    @Target({METHOD, TYPE})
    @interface List {
        Retried[] value();
    }
}
