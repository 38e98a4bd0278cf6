package dev.decorators.transaction;

import static java.lang.annotation.ElementType.METHOD;
import static java.lang.annotation.ElementType.TYPE;
import static java.lang.annotation.RetentionPolicy.RUNTIME;

import dev.decorators.Advice;
import dev.decorators.DecoratedBy;
import java.lang.annotation.Documented;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.Target;
import org.springframework.transaction.annotation.Isolation;
import org.springframework.transaction.annotation.Propagation;

/**
 * Runs the method in a transaction, and rolls back on any {@code Throwable}, checked ones too.
 *
 * <pre>{@code
 * @Transacted
 * public void transfer(long from, long to, long cents) throws InsufficientFundsException { ... }
 * }</pre>
 *
 * <p>It runs on Spring's transaction machinery, so it joins {@code @Transactional} callers. A reactive method uses the
 * {@code ReactiveTransactionManager}. With a future, the transaction ends when the method returns, and rolls back if
 * the future has failed by then. Called after a commit or a rollback, as from a {@code @TransactionalEventListener}, it
 * does not join the transaction that has ended.
 */
@Documented
@Retention(RUNTIME)
@Target({METHOD, TYPE})
@Repeatable(Transacted.List.class)
@DecoratedBy(
        value = TransactedDecorator.class,
        kind = DecoratedBy.Kind.ESSENTIAL,
        outside = Advice.Kind.VALIDATION,
        inside = {Advice.Kind.ASYNC, Advice.Kind.CACHING, Advice.Kind.RETRY})
public @interface Transacted {

    /** The transaction manager's bean name or qualifier. By default, the one that {@code @Transactional} would use. */
    String value() default "";

    Propagation propagation() default Propagation.REQUIRED;

    Isolation isolation() default Isolation.DEFAULT;

    boolean readOnly() default false;

    /** In seconds; -1 leaves it to the manager. */
    int timeout() default -1;

    /** Exceptions, with their subclasses, after which the transaction commits all the same. */
    Class<? extends Throwable>[] noRollbackFor() default {};

    /** Passed on to the transaction manager, which may take options from them. */
    String[] label() default {};

    /** Holds repeats. */
    @Documented
    @Retention(RUNTIME)
    @Target({METHOD, TYPE})
    @interface List {
        Transacted[] value();
    }
}
