package dev.decorators.concurrency;

import dev.decorators.toolkit.Supertypes;
import dev.decorators.toolkit.Targets;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.ConcurrentModificationException;
import java.util.concurrent.locks.Lock;
import org.jspecify.annotations.Nullable;
import org.springframework.integration.support.locks.LockRegistry;
import org.springframework.integration.support.locks.RenewableLockRegistry;
import org.springframework.integration.util.UUIDConverter;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * How, and how often, one lock's lease is renewed from another thread.
 *
 * <p>Spring Integration tells nobody how long a lease is, and its JDBC registry renews only for the thread that holds
 * the lock, which is busy with the method. So this reads their fields, as they are in versions 6.5 and 7. A lock that
 * has other fields is renewed through its registry, and often.
 *
 * @param renew throws if it fails; an {@link IllegalStateException} means that the lock is lost
 */
record Renewal(Duration period, Runnable renew) {

    private static final String REPOSITORY = "org.springframework.integration.jdbc.lock.LockRepository";
    private static final Duration ASSUMED_LEASE = Duration.ofSeconds(1);
    private static final Duration SHORTEST_PERIOD = Duration.ofMillis(10);

    /** {@code null} if the registry has no leases to renew, as where a lock lasts as long as a connection. */
    static @Nullable Renewal of(LockRegistry<?> registry, Lock lock, String name) {
        // The lock knows the registry that made it, also where the bean only passes calls on.
        LockRegistry<?> maker = field(lock, "this$0") instanceof LockRegistry<?> own ? own : registry;
        Object repository = field(maker, "client");
        Duration lease = leaseOf(maker, repository);
        // A third of the lease leaves time for a second try.
        Duration third = (lease == null ? ASSUMED_LEASE : lease).dividedBy(3);
        Duration period = third.compareTo(SHORTEST_PERIOD) < 0 ? SHORTEST_PERIOD : third;
        if (repository != null && Supertypes.includes(repository.getClass(), REPOSITORY)) {
            String path = field(lock, "path") instanceof String own
                    ? own
                    : UUIDConverter.getUUID(name).toString();
            return new Renewal(period, () -> renewRow(repository, path, lease));
        }
        return (registry instanceof RenewableLockRegistry ? registry : maker)
                        instanceof RenewableLockRegistry<?> renewable
                ? new Renewal(period, () -> renewable.renewLock(name))
                : null;
    }

    /** From version 7 on, the lease is the registry's and is passed along. Before, it is the repository's. */
    private static void renewRow(Object repository, String path, @Nullable Duration lease) {
        Class<?> type =
                ClassUtils.resolveClassName(REPOSITORY, repository.getClass().getClassLoader());
        Method withLease = ClassUtils.getMethodIfAvailable(type, "renew", String.class, Duration.class);
        Object renewed = withLease != null
                ? ReflectionUtils.invokeMethod(withLease, repository, path, lease)
                : ReflectionUtils.invokeMethod(ClassUtils.getMethod(type, "renew", String.class), repository, path);
        if (!Boolean.TRUE.equals(renewed)) {
            // Whether it is lost is left to the unlock, which is sure to look at the same database as the lock did.
            throw new ConcurrentModificationException("The lock's row is gone, or is another machine's");
        }
    }

    private static @Nullable Duration leaseOf(Object maker, @Nullable Object repository) {
        Object lease = field(maker, "ttl");
        lease = lease != null ? lease : field(maker, "expireAfter");
        lease = lease != null ? lease : field(repository, "ttl");
        if (lease instanceof Long millis) {
            return Duration.ofMillis(millis);
        }
        return lease instanceof Duration duration ? duration : null;
    }

    private static @Nullable Object field(@Nullable Object holder, String name) {
        Object target = holder == null ? null : Targets.behind(holder);
        Field field = target == null ? null : ReflectionUtils.findField(target.getClass(), name);
        return field != null && field.trySetAccessible() ? ReflectionUtils.getField(field, target) : null;
    }
}
