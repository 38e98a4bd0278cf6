package dev.decorators.outcome;

import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Interrupts threads whose calls are overdue. A call only joins a list and leaves it; the timer looks through the
 * lists when the earliest deadline that it knows has come, so calls that end in time schedule nothing.
 *
 * <p>A thread is interrupted, and leaves its list, under that list's monitor, so no interrupt comes after the call.
 * Waiting for a {@code Lock} instead would hide the thread's flag for a while.
 */
final class Deadlines {

    private static final long NEVER = Long.MAX_VALUE;

    /** So that the timer's thread ends soon after the last call, however long that call's limit was. */
    private static final long LONGEST_SLEEP = TimeUnit.SECONDS.toNanos(1);

    private static final long SHORTEST_SLEEP = TimeUnit.MILLISECONDS.toNanos(1);
    private static final int STRIPE_COUNT = 64;
    private static final Stripe[] STRIPES =
            Stream.generate(Stripe::new).limit(STRIPE_COUNT).toArray(Stripe[]::new);
    private static final Sweeper SWEEPER = new Sweeper();

    private Deadlines() {}

    /** The current thread must disarm it. */
    static Deadline arm(long due) {
        Thread thread = Thread.currentThread();
        Deadline deadline = new Deadline(stripeOf(thread), thread, due);
        deadline.stripe.add(deadline);
        if (due < SWEEPER.planned) {
            SWEEPER.plan(due);
        }
        return deadline;
    }

    static boolean hasExpiredOnThisThread() {
        Thread thread = Thread.currentThread();
        return stripeOf(thread).hasExpired(thread);
    }

    private static Stripe stripeOf(Thread thread) {
        return STRIPES[(int) thread.getId() & (STRIPE_COUNT - 1)];
    }

    /** One call's deadline. What changes in it is guarded by its stripe. */
    static final class Deadline {

        private final Stripe stripe;
        private final Thread thread;
        private final long due;

        /** Whether the thread came with its flag set. A wait that ignores interrupts hides that flag from the timer. */
        private final boolean cameInterrupted;

        private boolean fired;
        private @Nullable Deadline previous;
        private @Nullable Deadline next;

        private Deadline(Stripe stripe, Thread thread, long due) {
            this.stripe = stripe;
            this.thread = thread;
            this.due = due;
            this.cameInterrupted = thread.isInterrupted();
        }

        /** Takes the interrupt back, unless a limit further out has expired too. Tells whether there was one. */
        boolean disarm() {
            return stripe.remove(this);
        }
    }

    /** The deadlines of some threads. Those of one thread are all in one stripe. */
    private static final class Stripe {

        private @Nullable Deadline first;

        synchronized void add(Deadline deadline) {
            deadline.next = first;
            if (first != null) {
                first.previous = deadline;
            }
            first = deadline;
        }

        synchronized boolean remove(Deadline deadline) {
            if (deadline.previous == null) {
                first = deadline.next;
            } else {
                deadline.previous.next = deadline.next;
            }
            if (deadline.next != null) {
                deadline.next.previous = deadline.previous;
            }
            if (deadline.fired) {
                if (hasExpired(deadline.thread)) {
                    deadline.thread.interrupt();
                } else if (!deadline.cameInterrupted) {
                    Thread.interrupted();
                }
            }
            return deadline.fired;
        }

        synchronized boolean hasExpired(Thread thread) {
            for (Deadline each = first; each != null; each = each.next) {
                if (each.fired && each.thread == thread) {
                    return true;
                }
            }
            return false;
        }

        /** Interrupts who is overdue, and tells the earliest deadline left. */
        synchronized long sweep(long now) {
            long earliest = NEVER;
            for (Deadline each = first; each != null; each = each.next) {
                // A flag that is set is somebody else's, and must not be taken back. We come again for that thread.
                if (!each.fired && each.due <= now && !each.thread.isInterrupted()) {
                    each.fired = true;
                    interrupt(each.thread);
                }
                if (!each.fired) {
                    earliest = Math.min(earliest, each.due);
                }
            }
            return earliest;
        }

        private static void interrupt(Thread thread) {
            try {
                thread.interrupt();
            } catch (RuntimeException refused) {
                // A thread may override this method, or be closing a channel. The other threads must still be served.
            }
        }
    }

    /** Keeps one task on the timer, for the earliest deadline. */
    private static final class Sweeper {

        private volatile long planned = NEVER;
        private @Nullable Future<?> task;

        synchronized void plan(long due) {
            if (due < planned) {
                if (task != null) {
                    task.cancel(false);
                }
                long now = Timers.now();
                long sleep = Math.max(SHORTEST_SLEEP, Math.min(LONGEST_SLEEP, due - now));
                task = Timers.tick(sleep, this::sweep);
                planned = Math.min(due, now + sleep);
            }
        }

        /** Whoever joins a stripe after we have been there finds no plan, and makes one. */
        private void sweep() {
            synchronized (this) {
                planned = NEVER;
            }
            long earliest = NEVER;
            for (Stripe stripe : STRIPES) {
                earliest = Math.min(earliest, stripe.sweep(Timers.now()));
            }
            plan(earliest);
        }
    }
}
