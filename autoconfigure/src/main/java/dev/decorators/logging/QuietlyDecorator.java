package dev.decorators.logging;

import dev.decorators.CannotDecorateException;
import dev.decorators.DecoratedMethod;
import dev.decorators.Decorator;
import dev.decorators.Invoker;
import dev.decorators.Outcome;
import dev.decorators.rendering.CallRenderer;
import dev.decorators.rendering.MethodRenderer;
import dev.decorators.rendering.Renderer;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.env.Environment;
import org.springframework.transaction.support.TransactionSynchronizationManager;

final class QuietlyDecorator implements Decorator<Quietly> {

    private static final int MAX_CAUSES = 20;

    /** What Spring Security's own method annotations refuse with. */
    private static final Set<String> REFUSALS = Set.of(
            "org.springframework.security.access.AccessDeniedException",
            "org.springframework.security.core.AuthenticationException");

    /** Dooming that transaction instead would undo an order because its receipt could not be sent. */
    private static final String IN_TRANSACTION = " inside its caller's transaction. What it wrote before it failed is"
            + " still part of that, unless it has a new or a nested transaction of its own";

    private final Renderer renderer;

    QuietlyDecorator(Environment environment) {
        this.renderer = Renderer.of(environment);
    }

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
        Outcome outcome = method.outcome();
        MethodRenderer lines = renderer.forMethod(method);
        Swallowing swallowing = new Swallowing(
                method,
                swallowed,
                outcome.kind() == Outcome.Kind.STREAM ? () -> null : Empties.of(outcome.valueType()),
                LoggerFactory.getLogger(method.type()));
        if (mayWipeSecret(method, lines)) {
            return call -> {
                CallRenderer onEntry = lines.forCall(call);
                return outcome.recover(next, failure -> swallowing.swallow(failure, () -> onEntry))
                        .invoke(call);
            };
        }
        if (outcome.kind() != Outcome.Kind.IMMEDIATE) {
            return call -> outcome.recover(next, failure -> swallowing.swallow(failure, () -> lines.forCall(call)))
                    .invoke(call);
        }
        return call -> {
            try {
                return next.invoke(call);
            } catch (Throwable failure) {
                return swallowing.swallow(failure, () -> lines.forCall(call));
            }
        };
    }

    /** A careful method overwrites a {@code char[] password} on its way out, after a failure has quoted it. */
    private static boolean mayWipeSecret(DecoratedMethod method, MethodRenderer lines) {
        Class<?>[] types = method.method().getParameterTypes();
        return IntStream.range(0, method.parameterNames().size())
                .anyMatch(index ->
                        (types[index] == char[].class || types[index] == byte[].class) && lines.isSecret(index));
    }

    private static Stream<Throwable> causes(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause).limit(MAX_CAUSES);
    }

    private static boolean isSecurityRefusal(Throwable failure) {
        return Stream.<Class<?>>iterate(failure.getClass(), Objects::nonNull, Class::getSuperclass)
                .anyMatch(type -> REFUSALS.contains(type.getName()));
    }

    private record Swallowing(
            DecoratedMethod method,
            List<Class<? extends Throwable>> swallowed,
            Supplier<@Nullable Object> nothing,
            Logger log) {

        @Nullable
        Object swallow(Throwable failure, Supplier<CallRenderer> renderer) throws Throwable {
            if (failure instanceof Error
                    || swallowed.stream().noneMatch(type -> type.isInstance(failure))
                    || method.isRefusal(failure)
                    || causes(failure).anyMatch(QuietlyDecorator::isSecurityRefusal)) {
                throw failure;
            }
            // A late failure comes on somebody else's thread, whose flag and transaction are not the caller's.
            boolean callersThread = method.outcome().kind() == Outcome.Kind.IMMEDIATE;
            if (log.isWarnEnabled() && !Renderer.isRendering()) {
                String line = method.method().getName() + CallLines.threw(failure) + ", which @Quietly swallowed";
                CallRenderer ofCall = renderer.get();
                Throwable safe;
                // The subscriptions of one call may share it.
                synchronized (ofCall) {
                    safe = ofCall.safeCopy(failure);
                }
                log.warn(callersThread && isInWritingTransaction() ? line + IN_TRANSACTION : line, safe);
            }
            if (callersThread && causes(failure).anyMatch(InterruptedException.class::isInstance)) {
                Thread.currentThread().interrupt();
            }
            return nothing.get();
        }

        private static boolean isInWritingTransaction() {
            return TransactionSynchronizationManager.isActualTransactionActive()
                    && !TransactionSynchronizationManager.isCurrentTransactionReadOnly();
        }
    }
}
