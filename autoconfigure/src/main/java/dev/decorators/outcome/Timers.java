package dev.decorators.outcome;

import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** The one timer thread. It starts when first needed and ends when idle, so there is nothing to shut down. */
final class Timers {

    private static final long ORIGIN = System.nanoTime();

    /** Over seventy years, and still safe to add to the time. */
    private static final long LONGEST = Long.MAX_VALUE / 4;

    static final long IDLE_MILLIS = 1_000;

    private static final ScheduledThreadPoolExecutor TIMER = timer();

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

    private static ScheduledThreadPoolExecutor timer() {
        ScheduledThreadPoolExecutor timer = new ScheduledThreadPoolExecutor(1, threads("decorators-timer-"));
        timer.setRemoveOnCancelPolicy(true);
        timer.setKeepAliveTime(IDLE_MILLIS, TimeUnit.MILLISECONDS);
        timer.allowCoreThreadTimeOut(true);
        return timer;
    }

    /** These serve every caller, so they inherit nothing from the one who happens to be first. */
    static ThreadFactory threads(String prefix) {
        AtomicInteger count = new AtomicInteger();
        return task -> {
            Thread thread = new Thread(null, task, prefix + count.incrementAndGet(), 0, false);
            thread.setDaemon(true);
            thread.setContextClassLoader(Timers.class.getClassLoader());
            return thread;
        };
    }
}
