package dev.decorators.concurrency;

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
 * Lets one caller in at a time. Re-entrant, and safe on virtual threads.
 *
 * <pre>{@code
 * @Locked(key = "#accountId", timeout = "2s")
 * public void withdraw(long accountId, long cents) { ... }
 * }</pre>
 *
 * <p>By default all {@code @Locked} methods of an instance share one lock, as {@code synchronized} ones do.
 */
@Documented
@Retention(RUNTIME)
@Target({METHOD, TYPE})
@Repeatable(Locked.List.class)
@DecoratedBy(
        value = LockedDecorator.class,
        kind = DecoratedBy.Kind.ESSENTIAL,
        outside = {Advice.Kind.TRANSACTION, Advice.Kind.CACHING},
        inside = Advice.Kind.ASYNC)
public @interface Locked {

    /** Names a lock that is shared by all who use the name, instead of by an instance's methods. */
    String value() default "";

    /** SpEL over the parameters, such as {@code "#order.id"}. Each value then has its own lock. */
    String key() default "";

    /** How long to wait, such as {@code "2s"}, before {@link LockTimeoutException}; by default without limit. */
    String timeout() default "";

    /**
     * Whether the lock comes from the application's Spring Integration {@code LockRegistry} and holds across machines.
     * Its name there is {@link #value}, or else the class's, then a colon and the key's text if there is a key.
     * The lease is renewed while the method runs; losing it all the same ends the call in {@link LockLostException}.
     */
    boolean distributed() default false;

    /** Holds repeats. */
    @Documented
    @Retention(RUNTIME)
    @Target({METHOD, TYPE})
    @interface List {
        Locked[] value();
    }
}
