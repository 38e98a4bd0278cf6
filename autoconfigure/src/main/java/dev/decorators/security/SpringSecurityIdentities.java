package dev.decorators.security;

import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.access.hierarchicalroles.NullRoleHierarchy;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.authentication.AuthenticationCredentialsNotFoundException;
import org.springframework.security.authentication.AuthenticationTrustResolver;
import org.springframework.security.authentication.AuthenticationTrustResolverImpl;
import org.springframework.security.config.core.GrantedAuthorityDefaults;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.context.ReactiveSecurityContextHolder;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextHolderStrategy;
import org.springframework.util.ClassUtils;
import org.springframework.web.context.request.RequestContextHolder;
import reactor.core.publisher.Mono;

/** Callers from Spring Security, read with the application's own strategy, role hierarchy and prefix. */
final class SpringSecurityIdentities implements Identities<Authentication> {

    private final @Nullable SecurityContextHolderStrategy strategy;
    private final AuthenticationTrustResolver trust;
    private final RoleHierarchy hierarchy;
    private final String prefix;

    private SpringSecurityIdentities(BeanFactory beans) {
        this.strategy =
                beans.getBeanProvider(SecurityContextHolderStrategy.class).getIfUnique();
        this.trust = beans.getBeanProvider(AuthenticationTrustResolver.class)
                .getIfUnique(AuthenticationTrustResolverImpl::new);
        this.hierarchy = beans.getBeanProvider(RoleHierarchy.class).getIfAvailable(NullRoleHierarchy::new);
        this.prefix = isPresent("org.springframework.security.config.core.GrantedAuthorityDefaults")
                ? beans.getBeanProvider(GrantedAuthorityDefaults.class).stream()
                        .map(defaults -> defaults.getRolePrefix())
                        .findFirst()
                        .orElse("ROLE_")
                : "ROLE_";
    }

    static Identities<?> of(BeanFactory beans) {
        return new SpringSecurityIdentities(beans);
    }

    @Override
    public @Nullable Authentication current() {
        return (strategy != null ? strategy.getContext() : SecurityContextHolder.getContext()).getAuthentication();
    }

    @Override
    public Object ofSubscriber(Consumer<@Nullable Authentication> decide) {
        return Reactive.decide(this, decide);
    }

    @Override
    public boolean isSignedIn(Authentication authentication) {
        return trust.isAuthenticated(authentication);
    }

    @Override
    public boolean holdsAny(Authentication authentication, Set<String> authorities) {
        for (GrantedAuthority granted : hierarchy.getReachableGrantedAuthorities(authentication.getAuthorities())) {
            String authority = granted.getAuthority();
            if (authority != null && authorities.contains(authority)) {
                return true;
            }
        }
        return false;
    }

    @Override
    public Stream<String> authoritiesFor(String role) {
        return Stream.of(role.startsWith(prefix) ? role : prefix + role);
    }

    @Override
    public RuntimeException unauthenticated(String message) {
        return new AuthenticationCredentialsNotFoundException(message);
    }

    @Override
    public RuntimeException forbidden(String message) {
        return new AccessDeniedException(message);
    }

    private static boolean isPresent(String className) {
        return ClassUtils.isPresent(className, SpringSecurityIdentities.class.getClassLoader());
    }

    /** Apart, because Reactor is optional. */
    private static final class Reactive {

        private static final boolean WEB = isPresent("org.springframework.web.context.request.RequestContextHolder");

        /** Spring MVC subscribes on the request's thread, with no context. Only there does the thread's caller count. */
        static Object decide(SpringSecurityIdentities identities, Consumer<@Nullable Authentication> decide) {
            boolean servlet = WEB && RequestContextHolder.getRequestAttributes() != null;
            Mono<?> decision = ReactiveSecurityContextHolder.getContext()
                    .map(context -> Optional.ofNullable(context.getAuthentication()))
                    .defaultIfEmpty(Optional.ofNullable(servlet ? identities.current() : null))
                    .doOnNext(authentication -> decide.accept(authentication.orElse(null)));
            return servlet ? decision : decision.onErrorMap(WebFluxRefusals::withStatus);
        }
    }
}
