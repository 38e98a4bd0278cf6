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
record CallerContext(Outcome.Scope atCall, Outcome.Scope ofSubscriber, Outcome.Scope identity)
        implements Outcome.Scope {

    private static final Outcome.Scope NOTHING = () -> () -> {};
    private static final boolean PROPAGATION = isPresent("io.micrometer.context.ContextSnapshotFactory");
    private static final boolean SECURITY =
            isPresent("org.springframework.security.core.context.SecurityContextHolder");

    static CallerContext capture() {
        return new CallerContext(
                nested(PROPAGATION ? Propagated.capture() : NOTHING, loaderAndMdc()),
                NOTHING,
                SECURITY ? Identity.capture() : NOTHING);
    }

    /** With the thread-locals that a Reactor context stands for. Whoever subscribes, the caller stays the same. */
    CallerContext and(Object subscribersContext) {
        return PROPAGATION ? new CallerContext(atCall, Propagated.from(subscribersContext), identity) : this;
    }

    @Override
    public AutoCloseable enter() {
        return nested(atCall, nested(ofSubscriber, identity)).enter();
    }

    /** Asks as the caller, so that a line that the policy logs is found with the caller's others. */
    @Nullable
    Duration waitAfter(Outcome.Retry retry, FailedAttempt attempt) throws Throwable {
        try (AutoCloseable unused = enter()) {
            return retry.waitAfter(attempt);
        }
    }

    private static Outcome.Scope nested(Outcome.Scope outer, Outcome.Scope inner) {
        return () -> {
            AutoCloseable leaveOuter = outer.enter();
            AutoCloseable leaveInner = inner.enter();
            return () -> {
                try (leaveOuter) {
                    leaveInner.close();
                }
            };
        };
    }

    private static Outcome.Scope loaderAndMdc() {
        ClassLoader loader = Thread.currentThread().getContextClassLoader();
        Map<String, String> mdc = MDC.getCopyOfContextMap();
        return () -> {
            Thread thread = Thread.currentThread();
            ClassLoader ownLoader = thread.getContextClassLoader();
            Map<String, String> ownMdc = MDC.getCopyOfContextMap();
            thread.setContextClassLoader(loader);
            setMdc(mdc);
            return () -> {
                setMdc(ownMdc);
                thread.setContextClassLoader(ownLoader);
            };
        };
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
        private static final ContextSnapshotFactory ADDITIONS =
                ContextSnapshotFactory.builder().build();

        static Outcome.Scope capture() {
            ContextSnapshot snapshot = SNAPSHOTS.captureAll();
            return snapshot::setThreadLocals;
        }

        static Outcome.Scope from(Object context) {
            return () -> ADDITIONS.setThreadLocalsFrom(context);
        }
    }
}
