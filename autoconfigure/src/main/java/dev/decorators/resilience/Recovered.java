package dev.decorators.resilience;

import static java.lang.annotation.ElementType.METHOD;
import static java.lang.annotation.RetentionPolicy.RUNTIME;

import dev.decorators.Advice;
import dev.decorators.DecoratedBy;
import java.lang.annotation.Documented;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.Target;

/**
 * Answers with another method when this one fails.
 *
 * <pre>{@code
 * @Recovered("lastKnownRate")
 * public BigDecimal rate(String currency) { ... }
 * private BigDecimal lastKnownRate(String currency, Exception failure) { ... }
 * }</pre>
 *
 * <p>It never recovers from an {@link Error}, a refusal, an interrupt or a cancellation. If the fallback fails too, the
 * caller gets its failure, with the first one suppressed.
 */
@Documented
@Retention(RUNTIME)
@Target(METHOD)
@Repeatable(Recovered.List.class)
@DecoratedBy(
        value = RecoveredDecorator.class,
        kind = DecoratedBy.Kind.ESSENTIAL,
        outside = {Advice.Kind.TRANSACTION, Advice.Kind.CACHING, Advice.Kind.RETRY},
        inside = {Advice.Kind.ASYNC, Advice.Kind.SECURITY})
public @interface Recovered {

    /**
     * Names a method of the same class, of any visibility. It has the same parameters, optionally followed by the
     * failure, and returns what this method could.
     */
    String value();

    /**
     * The failures to recover from. A failure matches if it, or one of its causes, is of one of these types. The
     * fallback is given the first of them that its parameter takes.
     */
    Class<? extends Throwable>[] on() default Exception.class;

    /** Holds repeats. */
    @Documented
    @Retention(RUNTIME)
    @Target(METHOD)
    @interface List {
        Recovered[] value();
    }
}
