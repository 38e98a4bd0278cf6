package dev.decorators.observation;

import static java.lang.annotation.ElementType.METHOD;
import static java.lang.annotation.ElementType.TYPE;
import static java.lang.annotation.RetentionPolicy.RUNTIME;

import dev.decorators.DecoratedBy;
import java.lang.annotation.Documented;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.Target;
import org.springframework.core.annotation.AliasFor;

/**
 * Makes each call or subscription one Micrometer {@code Observation}, and so a timer and a span.
 *
 * <pre>{@code
 * @Observed(name = "orders.placing")
 * public Mono<Order> place(Cart cart) { ... }
 * }</pre>
 *
 * <p>It has the names and keys of Micrometer's own annotation. It lasts until a result that comes later has ended, and
 * is the parent of what the method starts. Micrometer's {@code @ObservationKeyValue} adds keys from arguments and the
 * result.
 */
@Documented
@Retention(RUNTIME)
@Target({METHOD, TYPE})
@Repeatable(Observed.List.class)
@DecoratedBy(ObservedDecorator.class)
@ObservationName
public @interface Observed {

    /** The name of the observation and its timer; by default {@code method.observed}. */
    @AliasFor(annotation = ObservationName.class, attribute = "value")
    String name() default "";

    /** The name of the span; by default {@code OrderService#place}. */
    String contextualName() default "";

    /** More tags for the timer and the span, as key, value, key, value. */
    String[] lowCardinalityKeyValues() default {};

    /** Holds repeats. */
    @Documented
    @Retention(RUNTIME)
    @Target({METHOD, TYPE})
    @interface List {
        Observed[] value();
    }
}
