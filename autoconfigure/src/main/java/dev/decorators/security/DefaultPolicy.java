package dev.decorators.security;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.RandomAccess;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import org.aopalliance.intercept.MethodInvocation;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.authentication.AuthenticationTrustResolver;
import org.springframework.security.authentication.AuthenticationTrustResolverImpl;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.authority.AuthorityUtils;

/**
 * The policy of an application with no expression handler and no factory. It asks the trust resolver and the role
 * hierarchy itself, because the managers that would ask them build a list of authorities for every decision.
 */
record DefaultPolicy(RoleHierarchy hierarchy, String prefix) implements Policy {

    static final AuthenticationTrustResolver TRUST = new AuthenticationTrustResolverImpl();

    @Override
    public BiPredicate<Authentication, MethodInvocation> ruleFor(Authenticated annotation) {
        Predicate<Authentication> rule = callersOf(annotation);
        return (caller, invocation) -> rule.test(caller);
    }

    /** The same rule, for which no invocation has to be made. */
    Predicate<Authentication> callersOf(Authenticated annotation) {
        Set<String> roles = rights().rolesOf(annotation);
        Set<String> authorities = Rights.authoritiesOf(annotation);
        return caller -> TRUST.isAuthenticated(caller)
                && (roles.isEmpty() || holdsAny(caller, roles))
                && (authorities.isEmpty() || holdsAny(caller, authorities));
    }

    @Override
    public Rights rights() {
        return new Rights(
                role -> Set.of(role.startsWith(prefix) ? role : prefix + role),
                held -> AuthorityUtils.authorityListToSet(
                        hierarchy.getReachableGrantedAuthorities(AuthorityUtils.createAuthorityList(held))));
    }

    private boolean holdsAny(Authentication caller, Set<String> demand) {
        Collection<? extends GrantedAuthority> held = hierarchy.getReachableGrantedAuthorities(caller.getAuthorities());
        // By index: the iterator of a token's unmodifiable list is two objects, which the JIT seldom does away with.
        List<? extends GrantedAuthority> list =
                held instanceof RandomAccess && held instanceof List<? extends GrantedAuthority> indexed
                        ? indexed
                        : new ArrayList<>(held);
        for (int index = 0, size = list.size(); index < size; index++) {
            String authority = list.get(index).getAuthority();
            if (authority != null && demand.contains(authority)) {
                return true;
            }
        }
        return false;
    }
}
