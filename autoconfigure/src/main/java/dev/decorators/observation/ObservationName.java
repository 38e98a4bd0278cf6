package dev.decorators.observation;

import static java.lang.annotation.ElementType.ANNOTATION_TYPE;
import static java.lang.annotation.RetentionPolicy.RUNTIME;

import java.lang.annotation.Retention;
import java.lang.annotation.Target;

/**
 * Gives {@link Observed#name} something to be an alias for. Spring Framework 6 would otherwise take it to override the
 * {@code name} of {@code @DecoratedBy}, and warn of that at every start.
 */
@Retention(RUNTIME)
@Target(ANNOTATION_TYPE)
@interface ObservationName {

    String value() default "";
}
