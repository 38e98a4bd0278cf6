package dev.decorators.outcome;

import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/** Threads that keep the application's code off the timer's. They start when first needed and end when idle. */
final class Workers {

    static final Workers RETRIES = new Workers("decorators-retry-");

    /** Apart, so that no deadline waits behind attempts that block. */
    static final Workers EXPIRIES = new Workers("decorators-expiry-");

    private static final long STALL_MILLIS = 20;
    private static final int FEW = 4;
    private static final int MOST = 512;

    private final ThreadPoolExecutor pool;
    private final AtomicBoolean watching = new AtomicBoolean();

    private Workers(String prefix) {
        this.pool = new ThreadPoolExecutor(
                FEW,
                MOST,
                Timers.IDLE_MILLIS,
                TimeUnit.MILLISECONDS,
                new LinkedBlockingQueue<>(),
                Timers.threads(prefix));
        pool.allowCoreThreadTimeOut(true);
    }

    /** Runs a task that may block. Cancelling lets go of it at once. */
    Future<?> later(long nanos, Runnable task) {
        return Timers.tick(nanos, () -> {
            pool.execute(task);
            if (watching.compareAndSet(false, true)) {
                watch(pool.getCompletedTaskCount());
            }
        });
    }

    /** A burst of short tasks needs few threads. Tasks that block get more, so that they do not hold up the others. */
    private void watch(long completedBefore) {
        Timers.tick(TimeUnit.MILLISECONDS.toNanos(STALL_MILLIS), () -> {
            if (pool.getQueue().isEmpty()) {
                watching.set(false);
                pool.setCorePoolSize(FEW);
                return;
            }
            long completed = pool.getCompletedTaskCount();
            int size = Math.max(pool.getCorePoolSize(), pool.getPoolSize());
            if (completed - completedBefore < size) {
                pool.setCorePoolSize(Math.min(MOST, size + Math.max(FEW, size / 2)));
            }
            watch(completed);
        });
    }
}
