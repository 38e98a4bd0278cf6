package dev.decorators.security;

import org.springframework.beans.factory.BeanFactory;
import org.springframework.http.HttpStatus;
import org.springframework.security.authentication.AuthenticationCredentialsNotFoundException;
import org.springframework.security.authorization.AuthorizationDecision;
import org.springframework.security.authorization.AuthorizationDeniedException;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.security.web.server.authorization.ExceptionTranslationWebFilter;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.bind.annotation.ResponseStatus;

/**
 * Gives refusals the form that WebFlux's filters act on. With URL rules, they send a caller to the entry point only for
 * an {@link AccessDeniedException}. Without any they do not translate that, so it needs a status or would end as 500.
 */
final class WebFluxRefusals {

    /** Found at the first refusal, because a filter chain may depend on the bean that is being guarded. */
    private final SingletonSupplier<Boolean> urlRules;

    WebFluxRefusals(BeanFactory beans) {
        this.urlRules = SingletonSupplier.of(
                () -> SecurityBeans.isPresent("org.springframework.security.web.server.SecurityWebFilterChain")
                        && Chains.translate(beans));
    }

    /** @param inRequest whether the failure is on its way to the filters */
    Throwable translate(Throwable failure, boolean inRequest) {
        String message = String.valueOf(failure.getMessage());
        if (failure.getClass() == AuthorizationDeniedException.class) {
            return new TooFewRightsException(
                    message, ((AuthorizationDeniedException) failure).getAuthorizationResult());
        }
        if (failure.getClass() != AuthenticationCredentialsNotFoundException.class) {
            return failure;
        }
        return inRequest && urlRules.obtain()
                ? new SignInFirstException(message).initCause(failure)
                : new NobodySignedInException(message);
    }

    /** Apart, because spring-security-web is optional. */
    private static final class Chains {

        static boolean translate(BeanFactory beans) {
            return beans.getBeanProvider(SecurityWebFilterChain.class).stream()
                    .anyMatch(chain -> Boolean.TRUE.equals(chain.getWebFilters()
                            .any(ExceptionTranslationWebFilter.class::isInstance)
                            .toFuture()
                            .getNow(false)));
        }
    }

    @ResponseStatus(HttpStatus.FORBIDDEN)
    private static final class TooFewRightsException extends AuthorizationDeniedException {
        private static final long serialVersionUID = 1L;

        TooFewRightsException(String message, AuthorizationResult result) {
            super(message, result);
        }
    }

    @ResponseStatus(HttpStatus.UNAUTHORIZED)
    private static final class SignInFirstException extends AuthorizationDeniedException {
        private static final long serialVersionUID = 1L;

        SignInFirstException(String message) {
            super(message, new AuthorizationDecision(false));
        }
    }

    @ResponseStatus(HttpStatus.UNAUTHORIZED)
    private static final class NobodySignedInException extends AuthenticationCredentialsNotFoundException {
        private static final long serialVersionUID = 1L;

        NobodySignedInException(String message) {
            super(message);
        }
    }
}
