package dev.decorators.outcome;

import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * The one timer thread, and the workers that keep the application's code off it. Threads start when first needed and
 * end when idle, so there is nothing to shut down.
 */
final class Timers {

    private static final long ORIGIN = System.nanoTime();

    /** Over seventy years, and still safe to add to the time. */
    private static final long LONGEST = Long.MAX_VALUE / 4;

    private static final long IDLE_MILLIS = 1_000;
    private static final long STALL_MILLIS = 20;
    private static final int FEW_WORKERS = 4;
    private static final int MOST_WORKERS = 512;

    private static final ScheduledThreadPoolExecutor TIMER = timer();
    private static final ThreadPoolExecutor WORKERS = workers();
    private static final AtomicBoolean WATCHING = new AtomicBoolean();

    private Timers() {}

    /** Nanoseconds that are never negative, and so can be compared. */
    static long now() {
        return System.nanoTime() - ORIGIN;
    }

    static long nanos(Duration duration) {
        return Math.max(0, Math.min(LONGEST, TimeUnit.NANOSECONDS.convert(duration)));
    }

    /** Runs a task of our own, which must not block, on the timer's thread. */
    static Future<?> tick(long nanos, Runnable task) {
        return TIMER.schedule(task, nanos, TimeUnit.NANOSECONDS);
    }

    /** Runs a task that may block. Cancelling lets go of it at once. */
    static Future<?> later(long nanos, Runnable task) {
        return tick(nanos, () -> {
            WORKERS.execute(task);
            if (WATCHING.compareAndSet(false, true)) {
                watch(WORKERS.getCompletedTaskCount());
            }
        });
    }

    /** A burst of short tasks needs few threads. Tasks that block get more, so that they do not hold up the others. */
    private static void watch(long completedBefore) {
        tick(TimeUnit.MILLISECONDS.toNanos(STALL_MILLIS), () -> {
            if (WORKERS.getQueue().isEmpty()) {
                WATCHING.set(false);
                WORKERS.setCorePoolSize(FEW_WORKERS);
                return;
            }
            long completed = WORKERS.getCompletedTaskCount();
            int size = Math.max(WORKERS.getCorePoolSize(), WORKERS.getPoolSize());
            if (completed - completedBefore < size) {
                WORKERS.setCorePoolSize(Math.min(MOST_WORKERS, size + Math.max(FEW_WORKERS, size / 2)));
            }
            watch(completed);
        });
    }

    private static ScheduledThreadPoolExecutor timer() {
        ScheduledThreadPoolExecutor timer = new ScheduledThreadPoolExecutor(1, threads("decorators-timer-"));
        timer.setRemoveOnCancelPolicy(true);
        timer.setKeepAliveTime(IDLE_MILLIS, TimeUnit.MILLISECONDS);
        timer.allowCoreThreadTimeOut(true);
        return timer;
    }

    private static ThreadPoolExecutor workers() {
        ThreadPoolExecutor workers = new ThreadPoolExecutor(
                FEW_WORKERS,
                MOST_WORKERS,
                IDLE_MILLIS,
                TimeUnit.MILLISECONDS,
                new LinkedBlockingQueue<>(),
                threads("decorators-worker-"));
        workers.allowCoreThreadTimeOut(true);
        return workers;
    }

    /** These serve every caller, so they inherit nothing from the one who happens to be first. */
    private static ThreadFactory threads(String prefix) {
        AtomicInteger count = new AtomicInteger();
        return task -> {
            Thread thread = new Thread(null, task, prefix + count.incrementAndGet(), 0, false);
            thread.setDaemon(true);
            thread.setContextClassLoader(Timers.class.getClassLoader());
            return thread;
        };
    }
}
