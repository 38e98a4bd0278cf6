package dev.decorators.concurrency;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.decorators.support.WithApp;
import dev.decorators.test.TestDecorators;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.IntConsumer;
import org.junit.jupiter.api.Test;
import org.springframework.integration.support.locks.DefaultLockRegistry;
import org.springframework.integration.support.locks.PassThruLockRegistry;
import org.springframework.integration.support.locks.RenewableLockRegistry;

/** Registries other than those for JDBC and Redis. */
class RegistriesTest extends WithApp {

    static class Job {
        @Locked(distributed = true)
        public void run(Runnable work) {
            work.run();
        }
    }

    /** An application's own registry, whose unlock tells nothing. */
    record Own(Lock lock, AtomicInteger renewals, IntConsumer store) implements RenewableLockRegistry<Lock> {

        Own(IntConsumer store) {
            this(new ReentrantLock(), new AtomicInteger(), store);
        }

        @Override
        public Lock obtain(Object name) {
            return lock;
        }

        @Override
        public void renewLock(Object name) {
            store.accept(renewals.incrementAndGet());
        }

        @Override
        public void renewLock(Object name, Duration lease) {
            renewLock(name);
        }

        void runUntilRenewedTwice() {
            TestDecorators.create(this).wrap(new Job()).run(() -> await().until(() -> renewals.get() >= 2));
        }
    }

    @Test
    void registryInMemoryIsReported() {
        for (Class<?> registry : List.of(DefaultLockRegistry.class, PassThruLockRegistry.class)) {
            assertThat(failureOf(app(Job.class).withBean(registry).withPropertyValues("decorators.misuse=fail")))
                    .contains("Job.run", registry.getSimpleName(), "JdbcLockRegistry");
        }
        app(Job.class)
                .withBean(DefaultLockRegistry.class)
                .run(context -> assertThat(context).hasNotFailed());
    }

    @Test
    void renewalGoesOnAfterTheStoreFailsOnce() {
        new Own(renewal -> {
                    if (renewal == 1) {
                        throw new org.springframework.dao.QueryTimeoutException("slow");
                    }
                })
                .runUntilRenewedTwice();
        assertThat(logs.warnings()).singleElement().asString().contains("Could not renew the lock of Job.run");
    }

    @Test
    void refusedRenewalIsToldToTheCallerAndTheLockIsReleased() {
        Own registry = new Own(renewal -> {
            throw new IllegalStateException("Could not renew");
        });
        assertThatThrownBy(registry::runUntilRenewedTwice).isInstanceOf(LockLostException.class);
        assertThat(((ReentrantLock) registry.lock()).isLocked()).isFalse();
    }
}
