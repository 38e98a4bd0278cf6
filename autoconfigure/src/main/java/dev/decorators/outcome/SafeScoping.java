package dev.decorators.outcome;

import static java.util.Objects.requireNonNull;

import dev.decorators.Call;
import dev.decorators.Outcome;
import dev.decorators.Outcome.Scope;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Starts scopes whose faults are kept away from the call. */
record SafeScoping(Outcome.Scoping scoping, Faults faults) {

    static final Function<Object, @Nullable Object> NO_CONTEXT = key -> null;

    SafeScoping assemble(Call call) {
        try {
            return new SafeScoping(scoping.assemble(call), faults);
        } catch (Throwable fault) {
            faults.report(call, fault);
            return this;
        }
    }

    SafeScope start(Call call, Function<Object, @Nullable Object> context) {
        Scope scope = SafeScope.NONE;
        try {
            scope = requireNonNull(scoping.start(call, context));
        } catch (Throwable fault) {
            faults.report(call, fault);
        }
        return new SafeScope(scope, call, faults);
    }
}
