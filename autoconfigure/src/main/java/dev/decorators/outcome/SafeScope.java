package dev.decorators.outcome;

import static java.util.Objects.requireNonNull;

import dev.decorators.Call;
import dev.decorators.Invoker;
import dev.decorators.Outcome.Scope;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Keeps a scope's faults away from its call. */
record SafeScope(Scope scope, Call call, Faults faults) {

    private static final AutoCloseable NOT_ENTERED = () -> {};

    static final Scope NONE = () -> NOT_ENTERED;

    Map<?, ?> context() {
        try {
            return Map.copyOf(scope.context());
        } catch (Throwable fault) {
            faults.report(call, fault);
            return Map.of();
        }
    }

    /** Calls the method inside the scope, and ends the scope if the method throws. */
    @Nullable
    Object invoke(Invoker next) throws Throwable {
        AutoCloseable entered = enter();
        Object result;
        try {
            result = next.invoke(call);
        } catch (Throwable failure) {
            leave(entered);
            end(null, failure);
            throw failure;
        }
        leave(entered);
        return result;
    }

    AutoCloseable enter() {
        try {
            return requireNonNull(scope.enter());
        } catch (Throwable fault) {
            faults.report(call, fault);
            return NOT_ENTERED;
        }
    }

    void leave(AutoCloseable entered) {
        try {
            entered.close();
        } catch (Throwable fault) {
            faults.report(call, fault);
        }
    }

    void end(@Nullable Object value, @Nullable Throwable failure) {
        try {
            scope.end(value, failure);
        } catch (Throwable fault) {
            faults.report(call, fault);
        }
    }

    Subscription subscription() {
        return new Subscription(this::end);
    }
}
