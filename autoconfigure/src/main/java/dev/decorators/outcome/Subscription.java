package dev.decorators.outcome;

import dev.decorators.Outcome;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** One subscription or future as an observer sees it: it counts the values and ends once. */
final class Subscription {

    private final Outcome.Ending ending;
    private final AtomicBoolean ended = new AtomicBoolean();
    private long items;

    Subscription(Outcome.Ending ending) {
        this.ending = ending;
    }

    void item() {
        items++;
    }

    void completeStream() {
        end(new Outcome.Items(items), null);
    }

    void complete(@Nullable Object value) {
        end(value, null);
    }

    void fail(Throwable failure) {
        end(null, failure);
    }

    void cancel() {
        if (!ended.get()) {
            fail(new CancellationException("The subscriber cancelled"));
        }
    }

    void end(@Nullable Object value, @Nullable Throwable failure) {
        if (ended.compareAndSet(false, true)) {
            ending.end(value, failure);
        }
    }
}
