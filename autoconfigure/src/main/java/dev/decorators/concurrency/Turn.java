package dev.decorators.concurrency;

import dev.decorators.Call;
import dev.decorators.CannotDecorateException;
import dev.decorators.Invoker;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.convert.DurationStyle;
import org.springframework.util.Assert;

/** Waits for a lock, runs the method, and lets go. */
final class Turn {

    private final String method;
    private final String timeoutText;
    private final @Nullable Duration timeout;
    private final Invoker next;

    Turn(String method, String timeout, Invoker next) {
        this.method = method;
        this.timeoutText = timeout;
        this.timeout = timeout.isEmpty() ? null : parse(timeout);
        this.next = next;
    }

    /** Unlocking fails if a distributed lock's lease has run out. That never hides the method's own exception. */
    @Nullable
    Object take(Lock lock, Call call) throws Throwable {
        acquire(lock);
        try (Held held = lock::unlock) {
            return next.invoke(call);
        }
    }

    private void acquire(Lock lock) {
        try {
            // A free lock needs no wait, so there is none for an earlier interrupt to end.
            if (lock instanceof ReentrantLock && lock.tryLock()) {
                return;
            }
            if (timeout == null) {
                lock.lockInterruptibly();
            } else if (!lock.tryLock(TimeUnit.NANOSECONDS.convert(timeout), TimeUnit.NANOSECONDS)) {
                throw new LockTimeoutException(method + " did not get its lock within " + timeoutText);
            }
        } catch (InterruptedException interrupt) {
            throw interrupted(interrupt);
        } catch (RuntimeException failure) {
            // Spring Integration's timed wait wraps the interrupt and drops the flag.
            throw failure.getCause() instanceof InterruptedException interrupt ? interrupted(interrupt) : failure;
        }
    }

    private RuntimeException interrupted(InterruptedException interrupt) {
        Thread.currentThread().interrupt();
        return new LockInterruptedException(method + " was interrupted while it waited for its lock", interrupt);
    }

    private static Duration parse(String timeout) {
        try {
            Duration duration = DurationStyle.detectAndParse(timeout.strip());
            Assert.isTrue(!duration.isNegative(), "negative");
            return duration;
        } catch (IllegalArgumentException failure) {
            throw new CannotDecorateException(
                    "timeout = \"" + timeout + "\" is not a duration",
                    "Write it as \"500ms\" or \"2s\", or \"0\" not to wait.");
        }
    }

    private interface Held extends AutoCloseable {
        @Override
        void close();
    }
}
