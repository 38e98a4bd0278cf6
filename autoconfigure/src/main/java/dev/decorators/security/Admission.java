package dev.decorators.security;

import dev.decorators.Call;
import dev.decorators.DecoratedMethod;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.security.authentication.AuthenticationCredentialsNotFoundException;
import org.springframework.security.authentication.AuthenticationTrustResolver;
import org.springframework.security.authorization.AuthorizationDecision;
import org.springframework.security.authorization.AuthorizationDeniedException;
import org.springframework.security.authorization.AuthorizationEventPublisher;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.core.Authentication;
import org.springframework.security.util.SimpleMethodInvocation;

/**
 * Decides about one method's callers and tells whoever listens, as Spring Security's interceptor does.
 *
 * @param shortcut true only of callers whom the manager would let in, and only if nobody has to hear of that
 * @param trust tells a refusal of nobody from one for too few rights
 * @param answered whether a {@link DenialHandler} answers refusals; it is asked about the anonymous too
 */
record Admission(
        Predicate<Authentication> shortcut,
        AuthorizationManager<MethodInvocation> manager,
        @Nullable AuthorizationEventPublisher events,
        AuthenticationTrustResolver trust,
        boolean answered,
        DecoratedMethod method,
        Denials denials) {

    private static final AuthorizationDecision GRANTED = new AuthorizationDecision(true);
    private static final AuthorizationDecision DENIED = new AuthorizationDecision(false);

    /** Throws to refuse. */
    void admit(@Nullable Authentication caller, Call call) {
        if (caller == null) {
            throw nobody();
        }
        if (!shortcut.test(caller)) {
            ask(caller, invocationOf(call));
        }
    }

    MethodInvocation invocationOf(Call call) {
        return new SimpleMethodInvocation(
                call.target(), method.method(), call.arguments().toArray());
    }

    /** Counts the refusal of a caller, and makes its exception. A manager that abstains lets nobody in. */
    RuntimeException refusal(Authentication caller, @Nullable AuthorizationResult result) {
        if (!trust.isAuthenticated(caller)) {
            return anonymous();
        }
        String message = denials.forbidden(method);
        return result instanceof AuthorizationDeniedException thrown
                ? thrown
                : new AuthorizationDeniedException(message, result != null ? result : DENIED);
    }

    /** Counts the refusal of a caller who is not signed in, and makes its exception. */
    RuntimeException anonymous() {
        return answered ? new AuthorizationDeniedException(denials.unauthenticated(method)) : nobody();
    }

    private void ask(Authentication caller, MethodInvocation invocation) {
        AuthorizationResult result;
        try {
            result = manager.authorize(() -> caller, invocation);
        } catch (AuthorizationDeniedException thrown) {
            throw refusal(caller, thrown);
        }
        if (events != null && result != null) {
            events.publishAuthorizationEvent(() -> caller, invocation, result);
        }
        if (result == null || !result.isGranted()) {
            throw refusal(caller, result);
        }
    }

    private RuntimeException nobody() {
        return new AuthenticationCredentialsNotFoundException(denials.unauthenticated(method));
    }

    /** A rule in the form that an application's post-processor takes. */
    record Rule(BiPredicate<Authentication, MethodInvocation> grants)
            implements AuthorizationManager<MethodInvocation> {

        @Override
        public AuthorizationResult authorize(
                Supplier<? extends @Nullable Authentication> caller, MethodInvocation invocation) {
            return check(caller, invocation);
        }

        /** The method that Spring Security 6 declares, in its erased form: nothing here makes a bridge to it. */
        public AuthorizationDecision check(Supplier<? extends @Nullable Authentication> caller, Object invocation) {
            Authentication authentication = caller.get();
            return authentication != null && grants.test(authentication, (MethodInvocation) invocation)
                    ? GRANTED
                    : DENIED;
        }
    }
}
