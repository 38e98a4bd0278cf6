package dev.decorators.resilience;

import dev.decorators.CannotDecorateException;
import dev.decorators.DecoratedMethod;
import dev.decorators.toolkit.Supertypes;
import java.io.InterruptedIOException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileLockInterruptionException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;

/** Tells the failures that may be retried or recovered from those that must reach the caller. */
final class Failures {

    private static final int MAX_CAUSES = 20;

    private Failures() {}

    /** The attribute {@code on}. */
    static List<Class<? extends Throwable>> handled(Class<? extends Throwable>[] on, DecoratedMethod method) {
        if (on.length == 0) {
            throw new CannotDecorateException(
                    "'on' lists no exception", "List the exceptions to handle, or leave 'on' out for all.");
        }
        Stream.of(on)
                .filter(Error.class::isAssignableFrom)
                .forEach(error -> method.reportMisuse(
                        "lists " + error.getSimpleName() + ", but an Error always reaches the caller",
                        "Take it out of 'on'."));
        return List.of(on);
    }

    static boolean hasAnyOf(List<Class<? extends Throwable>> types, Throwable failure) {
        return causes(failure).anyMatch(cause -> types.stream().anyMatch(type -> type.isInstance(cause)));
    }

    /** An error, a refusal, an interrupt or a cancellation: none of them says that the work went wrong. */
    static boolean mustPass(DecoratedMethod method, Throwable failure) {
        return Thread.currentThread().isInterrupted()
                || method.isRefusal(failure)
                || causes(failure)
                        .anyMatch(cause -> cause instanceof Error
                                || cause instanceof CancellationException
                                || isInterrupt(cause)
                                || isDenial(cause));
    }

    private static boolean isInterrupt(Throwable failure) {
        if (failure.getClass() == InterruptedIOException.class) {
            // Some HTTP clients throw this for a timeout, and say so. Its subclasses are all timeouts.
            String message = failure.getMessage();
            return message == null || message.toLowerCase(Locale.ROOT).contains("interrupt");
        }
        return failure instanceof InterruptedException
                || failure instanceof ClosedByInterruptException
                || failure instanceof FileLockInterruptionException;
    }

    /** What Spring Security's own method annotations refuse with. */
    private static boolean isDenial(Throwable failure) {
        return Supertypes.includes(failure.getClass(), "org.springframework.security.access.AccessDeniedException")
                || Supertypes.includes(failure.getClass(), "org.springframework.security.core.AuthenticationException");
    }

    /** The failure itself first. */
    static Stream<Throwable> causes(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause).limit(MAX_CAUSES);
    }
}
