package dev.decorators.outcome;

import dev.decorators.Call;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reports the first fault of a decorator that only watches a method. */
final class Faults {

    private static final Logger LOG = LoggerFactory.getLogger(SafeObserver.class);

    private final AtomicBoolean reported = new AtomicBoolean();
    private final Masking masking;

    Faults(Masking masking) {
        this.masking = masking;
    }

    void report(Call call, Throwable fault) {
        if (reported.compareAndSet(false, true)) {
            try {
                LOG.warn(
                        "A decorator failed while observing a call. Calls go on; later faults are not reported.",
                        masking.safeCopy(call, fault));
            } catch (Throwable loggingIsBroken) {
                // The fault may be in logging itself, and then there is nowhere else to say so.
            }
        }
    }
}
