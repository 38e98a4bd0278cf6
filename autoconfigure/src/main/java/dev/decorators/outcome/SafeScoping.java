package dev.decorators.outcome;

import static java.util.Objects.requireNonNull;

import dev.decorators.Call;
import dev.decorators.Invoker;
import dev.decorators.Outcome;
import dev.decorators.Outcome.Scope;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Keeps a scope's faults away from the call. */
record SafeScoping(Outcome.Scoping scoping, Faults faults) {

    static final Function<Object, @Nullable Object> NO_CONTEXT = key -> null;

    private static final AutoCloseable NOT_ENTERED = () -> {};
    private static final Scope NO_SCOPE = () -> NOT_ENTERED;

    SafeScoping assemble(Call call) {
        try {
            return new SafeScoping(scoping.assemble(call), faults);
        } catch (Throwable fault) {
            faults.report(fault);
            return this;
        }
    }

    Scope start(Call call, Function<Object, @Nullable Object> context) {
        try {
            return requireNonNull(scoping.start(call, context));
        } catch (Throwable fault) {
            faults.report(fault);
            return NO_SCOPE;
        }
    }

    Map<?, ?> contextOf(Scope scope) {
        try {
            return Map.copyOf(scope.context());
        } catch (Throwable fault) {
            faults.report(fault);
            return Map.of();
        }
    }

    /** Calls the method inside the scope, and ends the scope if the method throws. */
    @Nullable
    Object invoke(Scope scope, Invoker next, Call call) throws Throwable {
        AutoCloseable entered = enter(scope);
        Object result;
        try {
            result = next.invoke(call);
        } catch (Throwable failure) {
            leave(entered);
            end(scope, null, failure);
            throw failure;
        }
        leave(entered);
        return result;
    }

    AutoCloseable enter(Scope scope) {
        try {
            return requireNonNull(scope.enter());
        } catch (Throwable fault) {
            faults.report(fault);
            return NOT_ENTERED;
        }
    }

    void leave(AutoCloseable entered) {
        try {
            entered.close();
        } catch (Throwable fault) {
            faults.report(fault);
        }
    }

    void end(Scope scope, @Nullable Object value, @Nullable Throwable failure) {
        try {
            scope.end(value, failure);
        } catch (Throwable fault) {
            faults.report(fault);
        }
    }

    Subscription subscription(Scope scope) {
        return new Subscription((value, failure) -> end(scope, value, failure));
    }
}
