package dev.decorators.security;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.authorization.AuthorizationManagerFactory;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.authorization.DefaultAuthorizationManagerFactory;
import org.springframework.security.core.Authentication;

/** Asks the managers of the application's factory, which is how Spring Security 7 demands several factors. */
record FactoryPolicy(AuthorizationManagerFactory<MethodInvocation> factory, String prefix) implements Policy {

    @SuppressWarnings("unchecked")
    static @Nullable Policy ifDeclared(SecurityBeans beans, String prefix) {
        return beans.find("authorizationManagerFactory", AuthorizationManagerFactory.class)
                .map(factory -> new FactoryPolicy(factory, prefix))
                .orElse(null);
    }

    @Override
    public BiPredicate<Authentication, MethodInvocation> ruleFor(Authenticated annotation) {
        List<AuthorizationManager<MethodInvocation>> managers = new ArrayList<>(List.of(factory.authenticated()));
        if (annotation.roles().length > 0) {
            managers.add(anyRole(Policy.bare(annotation.roles(), prefix)));
        }
        if (annotation.authorities().length > 0) {
            managers.add(anyAuthority(Stream.of(annotation.authorities())));
        }
        return (caller, invocation) -> {
            for (AuthorizationManager<MethodInvocation> manager : managers) {
                AuthorizationResult result = manager.authorize(() -> caller, invocation);
                if (result == null || !result.isGranted()) {
                    return false;
                }
            }
            return true;
        };
    }

    @Override
    public Rights rights() {
        return Policy.opaque(prefix);
    }

    private AuthorizationManager<MethodInvocation> anyRole(String[] roles) {
        // Spring Security lets the prefix of GrantedAuthorityDefaults override that of its own kind of factory.
        if (!prefix.equals("ROLE_") && factory instanceof DefaultAuthorizationManagerFactory) {
            return anyAuthority(Stream.of(roles).map(role -> prefix + role));
        }
        return roles.length == 1 ? factory.hasRole(roles[0]) : factory.hasAnyRole(roles);
    }

    private AuthorizationManager<MethodInvocation> anyAuthority(Stream<String> authorities) {
        String[] any = authorities.distinct().toArray(String[]::new);
        return any.length == 1 ? factory.hasAuthority(any[0]) : factory.hasAnyAuthority(any);
    }
}
