package dev.decorators.security;

import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import org.aopalliance.intercept.MethodInvocation;
import org.springframework.security.access.expression.method.MethodSecurityExpressionHandler;
import org.springframework.security.access.hierarchicalroles.NullRoleHierarchy;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.core.Authentication;

/** The part of Spring Security that would decide {@code isAuthenticated() and hasAnyRole(…)} in this application. */
interface Policy {

    /** Whether a caller may make a call. */
    BiPredicate<Authentication, MethodInvocation> ruleFor(Authenticated annotation);

    /** What can be known of the attributes without a caller. */
    Rights rights();

    /** As in Spring Security, an expression handler replaces a factory, and a factory replaces the single beans. */
    static Policy of(SecurityBeans beans) {
        String prefix = beans.rolePrefix();
        Optional<MethodSecurityExpressionHandler> handler =
                beans.find("expressionHandler", MethodSecurityExpressionHandler.class);
        if (handler.isPresent()) {
            return new HandlerPolicy(handler.get(), prefix);
        }
        Policy factory =
                SecurityBeans.isPresent("org.springframework.security.authorization.AuthorizationManagerFactory")
                        ? FactoryPolicy.ifDeclared(beans, prefix)
                        : null;
        return factory != null
                ? factory
                : new DefaultPolicy(
                        beans.find("roleHierarchy", RoleHierarchy.class).orElseGet(NullRoleHierarchy::new), prefix);
    }

    /** The roles without their prefix, each once. */
    static String[] bare(String[] roles, String prefix) {
        return Stream.of(roles)
                .map(role -> role.startsWith(prefix) ? role.substring(prefix.length()) : role)
                .distinct()
                .toArray(String[]::new);
    }

    /** Where the application's own code decides, all that is known is that a role or an authority equals itself. */
    static Rights opaque(String prefix) {
        return new Rights(role -> Set.of("role " + bare(new String[] {role}, prefix)[0]), Set::of);
    }
}
