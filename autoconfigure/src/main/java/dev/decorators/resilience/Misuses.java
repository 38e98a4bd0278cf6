package dev.decorators.resilience;

import dev.decorators.Advice;
import dev.decorators.DecoratedMethod;
import dev.decorators.Outcome;
import java.util.concurrent.Future;

/** The misuses that the decorators of this package have in common. */
final class Misuses {

    private Misuses() {}

    static void reportInsideTransacted(DecoratedMethod method, String annotation, String harm) {
        if (method.outerDecorators().contains("transacted")) {
            method.reportMisuse(
                    "is inside @Transacted, " + harm, "Write " + annotation + " above @Transacted, in the same place.");
        }
    }

    /** Under {@code @Async}, the work is done in the call. */
    static void reportPlainFuture(DecoratedMethod method) {
        Outcome outcome = method.outcome();
        if (outcome.kind() == Outcome.Kind.IMMEDIATE
                && Future.class.isAssignableFrom(outcome.valueType())
                && method.outerAdvice().stream().noneMatch(advice -> advice.kind() == Advice.Kind.ASYNC)) {
            method.reportMisuse(
                    "covers only the call, because a " + outcome.valueType().getSimpleName()
                            + " does not tell of its end",
                    "Declare the result as CompletableFuture.");
        }
    }
}
