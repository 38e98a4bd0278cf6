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
 * Gives up on a call that takes too long, with a {@link TimeLimitException}.
 *
 * <pre>{@code
 * @TimeLimited("2s")
 * public Quote quote(String symbol) { ... }
 * }</pre>
 *
 * <p>A blocking method runs on its caller's thread and is interrupted at the deadline. If it ignores that and returns,
 * the caller gets its result. A later result is cancelled; for a stream, the limit is on the whole of it.
 */
@Documented
@Retention(RUNTIME)
@Target({METHOD, TYPE})
@Repeatable(TimeLimited.List.class)
@DecoratedBy(value = TimeLimitedDecorator.class, kind = DecoratedBy.Kind.ESSENTIAL, inside = Advice.Kind.ASYNC)
public @interface TimeLimited {

    /** The limit, with its unit: {@code "500ms"} or {@code "2s"}. */
    String value();

    /** Holds repeats. */
    @Documented
    @Retention(RUNTIME)
    @Target({METHOD, TYPE})
    @interface List {
        TimeLimited[] value();
    }
}
