package dev.decorators.logging;

import dev.decorators.CannotDecorateException;
import dev.decorators.DecoratedMethod;
import dev.decorators.Decorator;
import dev.decorators.Invoker;
import dev.decorators.Outcome;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

final class QuietlyDecorator implements Decorator<Quietly> {

    private static final int MAX_CAUSES = 20;

    /** What Spring Security's own method annotations refuse with. */
    private static final Set<String> REFUSALS = Set.of(
            "org.springframework.security.access.AccessDeniedException",
            "org.springframework.security.core.AuthenticationException");

    @Override
    public Invoker decorate(Quietly annotation, DecoratedMethod method, Invoker next) {
        List<Class<? extends Throwable>> swallowed = List.of(annotation.value());
        if (swallowed.isEmpty() || swallowed.stream().anyMatch(Error.class::isAssignableFrom)) {
            throw new CannotDecorateException(
                    "it lists no exception, or an Error, which is never swallowed", "List the exceptions to swallow.");
        }
        if (method.outerDecorators().contains("transacted")) {
            method.reportMisuse(
                    "is inside @Transacted, which never sees the failure and commits half the work",
                    "Write @Quietly above @Transacted, in the same place.");
        }
        Logger log = LoggerFactory.getLogger(method.type());
        Outcome outcome = method.outcome();
        Supplier<@Nullable Object> nothing =
                outcome.kind() == Outcome.Kind.STREAM ? () -> null : Empties.of(outcome.valueType());
        // A late failure comes on somebody else's thread, whose flag is not ours to set.
        boolean callersThread = outcome.kind() == Outcome.Kind.IMMEDIATE;
        return outcome.recover(next, failure -> {
            if (failure instanceof Error
                    || swallowed.stream().noneMatch(type -> type.isInstance(failure))
                    || method.isRefusal(failure)
                    || causes(failure).anyMatch(QuietlyDecorator::isSecurityRefusal)) {
                throw failure;
            }
            log.warn(method.method().getName() + CallLines.threw(failure) + ", which @Quietly swallowed", failure);
            if (callersThread && causes(failure).anyMatch(InterruptedException.class::isInstance)) {
                Thread.currentThread().interrupt();
            }
            return nothing.get();
        });
    }

    private static Stream<Throwable> causes(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause).limit(MAX_CAUSES);
    }

    private static boolean isSecurityRefusal(Throwable failure) {
        return Stream.<Class<?>>iterate(failure.getClass(), Objects::nonNull, Class::getSuperclass)
                .anyMatch(type -> REFUSALS.contains(type.getName()));
    }
}
