package dev.decorators.security;

import org.jspecify.annotations.Nullable;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextHolderStrategy;

/**
 * Where Spring Security keeps a thread's caller.
 *
 * @param declared the application's strategy; without one, whichever {@link SecurityContextHolder} has at the time
 */
record Holder(@Nullable SecurityContextHolderStrategy declared) {

    @Nullable
    Authentication current() {
        return strategy().getContext().getAuthentication();
    }

    /** Makes this the thread's caller, until the result is closed. */
    AutoCloseable lend(Authentication caller) {
        SecurityContextHolderStrategy strategy = strategy();
        SecurityContext before = strategy.getContext();
        if (before.getAuthentication() == caller) {
            return () -> {};
        }
        SecurityContext lent = strategy.createEmptyContext();
        lent.setAuthentication(caller);
        strategy.setContext(lent);
        return () -> strategy.setContext(before);
    }

    private SecurityContextHolderStrategy strategy() {
        return declared != null ? declared : SecurityContextHolder.getContextHolderStrategy();
    }
}
