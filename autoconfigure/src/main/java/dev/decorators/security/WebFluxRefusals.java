package dev.decorators.security;

import org.springframework.http.HttpStatus;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.authentication.AuthenticationCredentialsNotFoundException;
import org.springframework.web.bind.annotation.ResponseStatus;

/**
 * Spring Security's refusals, with an HTTP status. A reactive filter chain translates refusals only if it has URL
 * rules; without any, they would end as 500. Spring MVC must not see these, as it would answer ahead of the filters.
 */
final class WebFluxRefusals {

    private WebFluxRefusals() {}

    static Throwable withStatus(Throwable failure) {
        String message = String.valueOf(failure.getMessage());
        if (failure.getClass() == AccessDeniedException.class) {
            return new TooFewRightsException(message);
        }
        return failure.getClass() == AuthenticationCredentialsNotFoundException.class
                ? new NobodySignedInException(message)
                : failure;
    }

    @ResponseStatus(HttpStatus.FORBIDDEN)
    private static final class TooFewRightsException extends AccessDeniedException {
        private static final long serialVersionUID = 1L;

        TooFewRightsException(String message) {
            super(message);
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
