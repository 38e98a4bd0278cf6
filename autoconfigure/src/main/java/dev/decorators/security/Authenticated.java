package dev.decorators.security;

import static java.lang.annotation.ElementType.METHOD;
import static java.lang.annotation.ElementType.TYPE;
import static java.lang.annotation.RetentionPolicy.RUNTIME;

import dev.decorators.DecoratedBy;
import java.lang.annotation.Documented;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.Target;

/**
 * Lets in only callers who are signed in, and who have the given rights. Anonymous is not authenticated.
 *
 * <pre>{@code
 * @Authenticated(roles = "MANAGER")
 * public void refund(long orderId) { ... }
 * }</pre>
 *
 * <p>The caller comes from the application's {@link CallerSource} bean, or else from Spring Security. This is a guard:
 * it runs before all other advice, and each one that reaches a method must pass.
 */
@Documented
@Retention(RUNTIME)
@Target({METHOD, TYPE})
@Repeatable(Authenticated.List.class)
@DecoratedBy(value = AuthenticatedDecorator.class, kind = DecoratedBy.Kind.GUARD)
public @interface Authenticated {

    /** Any one suffices. {@code "ADMIN"} matches {@code ROLE_ADMIN}; Spring Security decides as for {@code hasAnyRole}. */
    String[] roles() default {};

    /** Any one suffices. If roles are given too, both must hold. */
    String[] authorities() default {};

    /** Holds repeats. */
    @Documented
    @Retention(RUNTIME)
    @Target({METHOD, TYPE})
    @interface List {
        Authenticated[] value();
    }
}
