package dev.decorators.logging;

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
 * Logs a failure at WARN and goes on.
 *
 * <pre>{@code
 * @Quietly(MailException.class)
 * public void sendReceipt(Order order) { ... }
 * }</pre>
 *
 * <p>The caller gets nothing, {@code null}, zero, {@code false}, or an empty {@code Optional}, collection, array or
 * stream, as fits. An {@code Error} or a guard's refusal is never swallowed, and an interrupt keeps the thread's flag.
 */
@Documented
@Retention(RUNTIME)
@Target({METHOD, TYPE})
@Repeatable(Quietly.List.class)
@DecoratedBy(
        value = QuietlyDecorator.class,
        kind = DecoratedBy.Kind.ESSENTIAL,
        outside = {Advice.Kind.TRANSACTION, Advice.Kind.CACHING, Advice.Kind.RETRY},
        inside = {Advice.Kind.SECURITY, Advice.Kind.ASYNC})
public @interface Quietly {

    /** The exceptions to swallow, with their subclasses. */
    Class<? extends Throwable>[] value() default Exception.class;

    /** Holds repeats. */
    @Documented
    @Retention(RUNTIME)
    @Target({METHOD, TYPE})
    @interface List {
        Quietly[] value();
    }
}
