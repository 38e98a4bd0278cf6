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
 * Records where a call's time went: {@code method.cpu}, {@code method.allocated} and the Flight Recorder event
 * {@code dev.decorators.Call}.
 *
 * <pre>{@code
 * @Profiled
 * public Report monthlyReport() { ... }
 * }</pre>
 *
 * <p>The meters are tagged like {@link Timed} and cover the calling thread. Where the JVM cannot measure, as on a
 * virtual thread, they record nothing.
 */
@Documented
@Retention(RUNTIME)
@Target({METHOD, TYPE})
@Repeatable(Profiled.List.class)
@DecoratedBy(ProfiledDecorator.class)
public @interface Profiled {

    /** Holds repeats. */
    @Documented
    @Retention(RUNTIME)
    @Target({METHOD, TYPE})
    @interface List {
        Profiled[] value();
    }
}
