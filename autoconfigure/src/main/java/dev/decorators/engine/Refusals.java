package dev.decorators.engine;

import dev.decorators.Invoker;
import dev.decorators.Outcome;
import java.util.Objects;
import java.util.stream.Stream;

/** Tells the exceptions that guards throw from those that only pass through them, without changing either. */
final class Refusals {

    private static final int MAX_CAUSES = 20;

    /** Whoever sees an exception first decides: below the guards it is the method's, above them it is theirs. */
    private final WeakIdentityMap<Boolean> refused = new WeakIdentityMap<>();

    Invoker belowGuards(Outcome outcome, Invoker next) {
        return outcome.kind().isReactive()
                ? markingSignals(outcome, next, false)
                : call -> {
                    try {
                        return next.invoke(call);
                    } catch (Throwable failure) {
                        refused.putIfAbsent(failure, false);
                        throw failure;
                    }
                };
    }

    /** The twin of the lambda above, not a shared one: the JIT profiles each lambda's calls separately. */
    Invoker aboveGuards(Outcome outcome, Invoker guards) {
        return outcome.kind().isReactive()
                ? markingSignals(outcome, guards, true)
                : call -> {
                    try {
                        return guards.invoke(call);
                    } catch (Throwable failure) {
                        refused.putIfAbsent(failure, true);
                        throw failure;
                    }
                };
    }

    boolean contains(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .limit(MAX_CAUSES)
                .anyMatch(cause -> Boolean.TRUE.equals(refused.get(cause)));
    }

    private Invoker markingSignals(Outcome outcome, Invoker next, boolean refusal) {
        Outcome.Ending mark = (value, failure) -> {
            if (failure != null) {
                refused.putIfAbsent(failure, refusal);
            }
        };
        return outcome.observe(next, call -> mark);
    }
}
