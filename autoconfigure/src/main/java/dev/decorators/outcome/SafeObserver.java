package dev.decorators.outcome;

import dev.decorators.Call;
import dev.decorators.Invoker;
import dev.decorators.Outcome;
import org.jspecify.annotations.Nullable;

/** Keeps an observer's faults away from the call, and reports the first. */
final class SafeObserver {

    private static final Outcome.Ending DEAF = (value, failure) -> {};

    private final Outcome.Observer observer;
    private final Faults faults;

    SafeObserver(Outcome.Observer observer, Masking masking) {
        this(observer, new Faults(masking));
    }

    private SafeObserver(Outcome.Observer observer, Faults faults) {
        this.observer = observer;
        this.faults = faults;
    }

    SafeObserver assemble(Call call) {
        try {
            return new SafeObserver(observer.assemble(call), faults);
        } catch (Throwable fault) {
            faults.report(call, fault);
            return this;
        }
    }

    Outcome.Ending start(Call call) {
        try {
            return observer.start(call);
        } catch (Throwable fault) {
            faults.report(call, fault);
            return DEAF;
        }
    }

    void end(Call call, Outcome.Ending ending, @Nullable Object value, @Nullable Throwable failure) {
        try {
            ending.end(value, failure);
        } catch (Throwable fault) {
            faults.report(call, fault);
        }
    }

    Subscription subscription(Call call) {
        Outcome.Ending ending = start(call);
        return new Subscription((value, failure) -> end(call, ending, value, failure));
    }

    /** Calls a reactive method. If it yields nothing to subscribe to, that is the whole of its work. */
    @Nullable
    Object handleOf(Invoker next, Call call) throws Throwable {
        Object handle;
        try {
            handle = next.invoke(call);
        } catch (Throwable failure) {
            end(call, start(call), null, failure);
            throw failure;
        }
        if (handle == null) {
            end(call, start(call), null, null);
        }
        return handle;
    }
}
