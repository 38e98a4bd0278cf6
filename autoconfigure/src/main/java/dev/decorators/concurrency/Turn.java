package dev.decorators.concurrency;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.decorators.Call;
import dev.decorators.Invoker;
import dev.decorators.toolkit.Durations;
import java.time.Duration;
import java.util.concurrent.locks.Lock;
import org.jspecify.annotations.Nullable;

/** Waits for a lock, runs the method, and lets go. */
final class Turn {

    private final String method;
    private final String timeoutText;
    private final @Nullable Duration timeout;
    private final Invoker next;

    Turn(String method, String timeout, Invoker next) {
        this.method = method;
        this.timeoutText = timeout;
        this.timeout = timeout.isEmpty() ? null : Durations.zeroOrMore("timeout", timeout);
        this.next = next;
    }

    @Nullable
    Object take(Lock lock, Call call) throws Throwable {
        // A free lock needs no wait, so there is none for an earlier interrupt to end.
        if (!lock.tryLock()) {
            await(lock, 0);
        }
        try {
            return next.invoke(call);
        } finally {
            lock.unlock();
        }
    }

    /** @param waited how many nanoseconds of the timeout the call has used up on other locks */
    void await(Lock lock, long waited) {
        try {
            if (timeout == null) {
                lock.lockInterruptibly();
            } else if (!lock.tryLock(Math.max(0, NANOSECONDS.convert(timeout) - waited), NANOSECONDS)) {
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
}
