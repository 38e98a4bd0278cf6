package dev.decorators.security;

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
        Predicate<Authentication> rule = caller -> TRUST.isAuthenticated(caller);
        for (Set<String> demand : rights().demandsOf(annotation)) {
            Predicate<Authentication> before = rule;
            rule = caller -> before.test(caller) && holdsAny(caller, demand);
        }
        return rule;
    }

    @Override
    public Rights rights() {
        return new Rights(
                role -> Set.of(role.startsWith(prefix) ? role : prefix + role),
                held -> AuthorityUtils.authorityListToSet(
                        hierarchy.getReachableGrantedAuthorities(AuthorityUtils.createAuthorityList(held))));
    }

    private boolean holdsAny(Authentication caller, Set<String> demand) {
        for (GrantedAuthority granted : hierarchy.getReachableGrantedAuthorities(caller.getAuthorities())) {
            String authority = granted.getAuthority();
            if (authority != null && demand.contains(authority)) {
                return true;
            }
        }
        return false;
    }
}
