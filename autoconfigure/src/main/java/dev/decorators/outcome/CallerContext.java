package dev.decorators.outcome;

import dev.decorators.Outcome;
import io.micrometer.context.ContextSnapshot;
import io.micrometer.context.ContextSnapshotFactory;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.MDC;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.util.ClassUtils;

/**
 * A caller's thread-locals, for work that is done for the caller on another thread. What the caller lacked is cleared
 * there, since that thread may be serving somebody else.
 */
record CallerContext(
        @Nullable ClassLoader loader, @Nullable Map<String, String> mdc, Outcome.Scope identity, Outcome.Scope others)
        implements Outcome.Scope {

    private static final Outcome.Scope NOTHING = () -> () -> {};
    private static final boolean PROPAGATION = isPresent("io.micrometer.context.ContextSnapshotFactory");
    private static final boolean SECURITY =
            isPresent("org.springframework.security.core.context.SecurityContextHolder");

    static CallerContext capture() {
        return new CallerContext(
                Thread.currentThread().getContextClassLoader(),
                MDC.getCopyOfContextMap(),
                SECURITY ? Identity.capture() : NOTHING,
                PROPAGATION ? Propagated.capture() : NOTHING);
    }

    @Override
    public AutoCloseable enter() {
        Thread thread = Thread.currentThread();
        ClassLoader ownLoader = thread.getContextClassLoader();
        Map<String, String> ownMdc = MDC.getCopyOfContextMap();
        AutoCloseable leaveOthers = others.enter();
        AutoCloseable leaveIdentity = identity.enter();
        thread.setContextClassLoader(loader);
        setMdc(mdc);
        return () -> {
            try {
                leaveIdentity.close();
                leaveOthers.close();
            } finally {
                setMdc(ownMdc);
                thread.setContextClassLoader(ownLoader);
            }
        };
    }

    /** Asks as the caller, so that a line that the policy logs is found with the caller's others. */
    @Nullable
    Duration waitAfter(Outcome.Retry retry, FailedAttempt attempt) throws Throwable {
        try (AutoCloseable unused = enter()) {
            return retry.waitAfter(attempt);
        }
    }

    private static void setMdc(@Nullable Map<String, String> entries) {
        if (entries == null) {
            MDC.clear();
        } else {
            MDC.setContextMap(entries);
        }
    }

    private static boolean isPresent(String className) {
        return ClassUtils.isPresent(className, CallerContext.class.getClassLoader());
    }

    /** Carried even without context-propagation, which few applications with Spring Security have. */
    private static final class Identity {

        static Outcome.Scope capture() {
            // Not the context itself, which the caller's thread may go on to change.
            Authentication caller = SecurityContextHolder.getContext().getAuthentication();
            return () -> {
                SecurityContext own = SecurityContextHolder.getContext();
                SecurityContext callers = SecurityContextHolder.createEmptyContext();
                callers.setAuthentication(caller);
                SecurityContextHolder.setContext(callers);
                return own.getAuthentication() == null
                        ? SecurityContextHolder::clearContext
                        : () -> SecurityContextHolder.setContext(own);
            };
        }
    }

    private static final class Propagated {

        private static final ContextSnapshotFactory SNAPSHOTS =
                ContextSnapshotFactory.builder().clearMissing(true).build();

        static Outcome.Scope capture() {
            ContextSnapshot snapshot = SNAPSHOTS.captureAll();
            return snapshot::setThreadLocals;
        }
    }
}
