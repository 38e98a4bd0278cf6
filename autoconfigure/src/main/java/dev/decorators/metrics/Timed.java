package dev.decorators.metrics;

import static java.lang.annotation.ElementType.METHOD;
import static java.lang.annotation.ElementType.TYPE;
import static java.lang.annotation.RetentionPolicy.RUNTIME;

import dev.decorators.DecoratedBy;
import java.lang.annotation.Documented;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.Target;

/**
 * Times each call in Micrometer, with the meter name and tags of Micrometer's own aspect.
 *
 * <pre>{@code
 * @Timed(logAbove = "250ms")
 * public Order place(Cart cart) { ... }
 * }</pre>
 *
 * <p>The tags are {@code class}, {@code method} and {@code exception}. The meter exists, at zero, once the application
 * has started, unless {@code decorators.timed.eager} is off. Micrometer's {@code @MeterTag} adds tags from arguments
 * and the result.
 */
@Documented
@Retention(RUNTIME)
@Target({METHOD, TYPE})
@Repeatable(Timed.List.class)
@DecoratedBy(TimedDecorator.class)
public @interface Timed {

    /** The meter's name; by default {@code method.timed}. */
    String value() default "";

    /** More tags, as key, value, key, value. */
    String[] extraTags() default {};

    String description() default "";

    /** Percentiles to compute here, each from 0 to 1. */
    double[] percentiles() default {};

    /** Whether to publish a histogram, from which the monitoring system can compute percentiles. */
    boolean histogram() default false;

    /** Histogram buckets, in seconds. */
    double[] serviceLevelObjectives() default {};

    /** Whether to measure calls while they run, in a long task timer, instead of when they end. */
    boolean longTask() default false;

    /** Logs calls at least this long, such as {@code "250ms"}, at INFO to the class's logger. {@code "0"} logs all. */
    String logAbove() default "";

    /** A CSV file that gets a row per call, under the header {@code time,method,seconds,exception}. */
    String file() default "";

    /** Holds repeats. */
    @Documented
    @Retention(RUNTIME)
    @Target({METHOD, TYPE})
    @interface List {
        Timed[] value();
    }
}
