package dev.decorators.concurrency;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.decorators.DecoratedMethod;
import java.util.ConcurrentModificationException;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.locks.Lock;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.integration.support.locks.DefaultLockRegistry;
import org.springframework.integration.support.locks.LockRegistry;
import org.springframework.integration.support.locks.PassThruLockRegistry;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;

/** Takes locks from Spring Integration's registry, and keeps their leases from running out until they are released. */
final class Leases {

    static final String REGISTRY = "org.springframework.integration.support.locks.LockRegistry";

    private static final Logger LOG = LoggerFactory.getLogger(Leases.class);

    /** More than one, so that a renewal that waits for a connection does not hold up all others. */
    private static final int THREADS = 4;

    private final LockRegistry<?> registry;
    private final ScheduledThreadPoolExecutor timer;
    private final ThreadLocal<Set<String>> held = new ThreadLocal<>();

    private Leases(LockRegistry<?> registry) {
        this.registry = registry;
        CustomizableThreadFactory threads = new CustomizableThreadFactory("decorators-lease-");
        threads.setDaemon(true);
        // Idle threads end by themselves. A shutdown would instead drop the leases of calls that are still running.
        this.timer = new ScheduledThreadPoolExecutor(THREADS, threads);
        timer.setKeepAliveTime(5, SECONDS);
        timer.allowCoreThreadTimeOut(true);
        timer.setRemoveOnCancelPolicy(true);
    }

    static @Nullable Leases in(BeanFactory beans) {
        LockRegistry<?> registry = beans.getBeanProvider(LockRegistry.class).getIfUnique();
        return registry == null ? null : new Leases(registry);
    }

    void reportIfLocal(DecoratedMethod method) {
        Class<?> type = AopProxyUtils.ultimateTargetClass(registry);
        if (DefaultLockRegistry.class.isAssignableFrom(type) || PassThruLockRegistry.class.isAssignableFrom(type)) {
            method.reportMisuse(
                    "is distributed, but its registry is a " + type.getSimpleName()
                            + ", which keeps no other machine out",
                    "Declare a JdbcLockRegistry or a RedisLockRegistry instead, or remove distributed = true.");
        }
    }

    /** Taking a lock again would go to the store, and hide that it had been lost in between. */
    boolean isHeldByThisThread(String name) {
        Set<String> names = held.get();
        return names != null && names.contains(name);
    }

    /** @param await waits for the lock, or throws */
    Lease take(String name, Consumer<Lock> await, LockNames.OfCall call) {
        Lock lock = registry.obtain(name);
        Lease lease = new Lease(name, lock, Renewal.of(registry, lock, name), call);
        await.accept(lock);
        lease.begin();
        return lease;
    }

    /** One lock that one thread holds. */
    final class Lease {

        private final String name;
        private final Lock lock;
        private final @Nullable Renewal renewal;
        private final LockNames.OfCall call;
        private volatile @Nullable Future<?> renewing;
        private volatile boolean released;
        private volatile boolean refused;
        private volatile boolean warned;

        private Lease(String name, Lock lock, @Nullable Renewal renewal, LockNames.OfCall call) {
            this.name = name;
            this.lock = lock;
            this.renewal = renewal;
            this.call = call;
        }

        private void begin() {
            if (held.get() == null) {
                held.set(new HashSet<>());
            }
            held.get().add(name);
            Renewal task = renewal;
            if (task != null) {
                long period = task.period().toNanos();
                renewing = timer.scheduleWithFixedDelay(() -> renew(task), period, period, NANOSECONDS);
            }
        }

        /** Goes on after a failure: the store may be back before the lease runs out. */
        private void renew(Renewal task) {
            try {
                task.renew().run();
                refused = false;
            } catch (RuntimeException failure) {
                refused |= failure instanceof IllegalStateException;
                if (!released && !warned) {
                    warned = true;
                    // The registry's own message quotes the key.
                    LOG.warn(
                            "Could not renew the lock of {} ({}). Another machine gets in if the lease runs out.",
                            call.method(),
                            failure.getClass().getName());
                }
            }
        }

        /** @throws LockLostException if the lock was not held all the time */
        void release() {
            boolean lost = refused;
            released = true;
            Future<?> task = renewing;
            if (task != null) {
                task.cancel(false);
            }
            Set<String> names = held.get();
            names.remove(name);
            if (names.isEmpty()) {
                held.remove();
            }
            // A pool gives no connection to an interrupted thread, and the lock would stay until its lease ran out.
            boolean interrupted = Thread.interrupted();
            try {
                lock.unlock();
            } catch (ConcurrentModificationException | IllegalMonitorStateException expired) {
                lost = true;
            } finally {
                if (interrupted) {
                    Thread.currentThread().interrupt();
                }
            }
            if (lost) {
                throw new LockLostException(
                        call.method() + " lost " + call.describe() + " before it ended, so another caller may"
                                + " have run beside it. The call's work is done. Give the registry a longer lease if this recurs.");
            }
        }
    }
}
