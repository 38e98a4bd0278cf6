package dev.decorators.outcome;

import dev.decorators.Call;
import dev.decorators.Invoker;
import dev.decorators.Outcome;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps an observer's faults away from the call, and reports the first. */
final class SafeObserver {

    private static final Logger LOG = LoggerFactory.getLogger(SafeObserver.class);
    private static final Outcome.Ending DEAF = (value, failure) -> {};

    private final Outcome.Observer observer;
    private final AtomicBoolean reported;

    SafeObserver(Outcome.Observer observer) {
        this(observer, new AtomicBoolean());
    }

    private SafeObserver(Outcome.Observer observer, AtomicBoolean reported) {
        this.observer = observer;
        this.reported = reported;
    }

    SafeObserver assemble(Call call) {
        try {
            return new SafeObserver(observer.assemble(call), reported);
        } catch (Throwable fault) {
            report(fault);
            return this;
        }
    }

    Outcome.Ending start(Call call) {
        try {
            return observer.start(call);
        } catch (Throwable fault) {
            report(fault);
            return DEAF;
        }
    }

    void end(Outcome.Ending ending, @Nullable Object value, @Nullable Throwable failure) {
        try {
            ending.end(value, failure);
        } catch (Throwable fault) {
            report(fault);
        }
    }

    /** Calls a reactive method. If it yields nothing to subscribe to, that is the whole of its work. */
    @Nullable
    Object handleOf(Invoker next, Call call) throws Throwable {
        Object handle;
        try {
            handle = next.invoke(call);
        } catch (Throwable failure) {
            end(start(call), null, failure);
            throw failure;
        }
        if (handle == null) {
            end(start(call), null, null);
        }
        return handle;
    }

    private void report(Throwable fault) {
        if (reported.compareAndSet(false, true)) {
            try {
                LOG.warn(
                        "A decorator failed while observing a call. Calls go on; later faults are not reported.",
                        fault);
            } catch (Throwable loggingIsBroken) {
                // The fault may be in logging itself, and then there is nowhere else to say so.
            }
        }
    }
}
