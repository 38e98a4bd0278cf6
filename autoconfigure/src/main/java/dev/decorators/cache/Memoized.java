package dev.decorators.cache;

import static java.lang.annotation.ElementType.ANNOTATION_TYPE;
import static java.lang.annotation.ElementType.METHOD;
import static java.lang.annotation.RetentionPolicy.RUNTIME;

import dev.decorators.Advice;
import dev.decorators.DecoratedBy;
import java.lang.annotation.Documented;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.Target;

/**
 * Remembers results per instance and arguments. Needs Caffeine.
 *
 * <pre>{@code
 * @Memoized(ttl = "10m")
 * public Rate rate(Currency from, Currency to) { ... }
 * }</pre>
 *
 * <p>Concurrent callers share one computation. {@code null} is remembered and failures are not. Arguments count by
 * their content at the time of the call. All callers get the same result object, so it should be immutable.
 *
 * <p>What is computed inside a transaction that may write is known only to that transaction until it commits.
 */
@Documented
@Retention(RUNTIME)
@Target({METHOD, ANNOTATION_TYPE})
@Repeatable(Memoized.List.class)
@DecoratedBy(value = MemoizedDecorator.class, outside = Advice.Kind.TRANSACTION, inside = Advice.Kind.SECURITY)
public @interface Memoized {

    /** How long a result is kept, such as {@code "10m"}; by default for good. */
    String ttl() default "";

    /** How many results are kept per instance. */
    long maxSize() default 10_000;

    /** Holds repeats. */
    @Documented
    @Retention(RUNTIME)
    @Target({METHOD, ANNOTATION_TYPE})
    @interface List {
        Memoized[] value();
    }
}
