package dev.decorators.logging;

import static java.lang.annotation.ElementType.FIELD;
import static java.lang.annotation.ElementType.METHOD;
import static java.lang.annotation.ElementType.PARAMETER;
import static java.lang.annotation.ElementType.RECORD_COMPONENT;
import static java.lang.annotation.RetentionPolicy.RUNTIME;

import java.lang.annotation.Documented;
import java.lang.annotation.Retention;
import java.lang.annotation.Target;

/**
 * Shows {@code ***} for a value in all that decorators write, also where the same call quotes it.
 *
 * <pre>{@code
 * @Logged
 * public Receipt pay(@Masked String cardNumber, long cents) { ... }
 * }</pre>
 *
 * <p>On a method it hides the result, and on a getter, the field too.
 */
@Documented
@Retention(RUNTIME)
@Target({PARAMETER, FIELD, RECORD_COMPONENT, METHOD})
public @interface Masked {}
