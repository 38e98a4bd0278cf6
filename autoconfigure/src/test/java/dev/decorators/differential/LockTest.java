package dev.decorators.differential;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.decorators.concurrency.Locked;
import dev.decorators.support.Database;
import dev.decorators.support.InEveryMode;
import dev.decorators.support.Threads;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.core.io.ClassPathResource;
import org.springframework.integration.jdbc.lock.DefaultLockRepository;
import org.springframework.integration.jdbc.lock.JdbcLockRegistry;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.init.ResourceDatabasePopulator;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** {@code @Locked} beside {@code synchronized}, and beside a {@code JdbcLockRegistry} that is used by hand. */
class LockTest extends InEveryMode {

    private static final Duration LEASE = Duration.ofMillis(900);

    private final List<DynamicTest> tests = new ArrayList<>();
    private ApplicationContext context;
    private int counter;

    interface Vault {
        Object local(Callable<?> work) throws Exception;

        Object stored(Callable<?> work) throws Exception;

        Object shared(String key, Callable<?> work) throws Exception;
    }

    static class Theirs implements Vault {
        @Autowired
        private JdbcLockRegistry registry;

        @Override
        public synchronized Object local(Callable<?> work) throws Exception {
            return work.call();
        }

        @Override
        @Transactional
        public synchronized Object stored(Callable<?> work) throws Exception {
            return work.call();
        }

        @Override
        public Object shared(String key, Callable<?> work) throws Exception {
            return registry.<Object, Exception>executeLocked("vault:" + key, Duration.ZERO, work::call);
        }
    }

    static class Ours implements Vault {
        @Override
        @Locked
        public Object local(Callable<?> work) throws Exception {
            return work.call();
        }

        @Override
        @Locked
        @Transactional
        public Object stored(Callable<?> work) throws Exception {
            return work.call();
        }

        @Override
        @Locked(value = "vault", key = "#key", timeout = "0", distributed = true)
        public Object shared(String key, Callable<?> work) throws Exception {
            return work.call();
        }
    }

    static class Registries {
        @Bean
        DefaultLockRepository repository(DataSource dataSource) {
            new ResourceDatabasePopulator(new ClassPathResource("org/springframework/integration/jdbc/schema-h2.sql"))
                    .execute(dataSource);
            return new DefaultLockRepository(dataSource);
        }

        @Bean
        JdbcLockRegistry registry(DefaultLockRepository repository) {
            return new JdbcLockRegistry(repository, LEASE);
        }
    }

    @TestFactory
    List<DynamicTest> scenarios() {
        app(Database.class, Registries.class, Theirs.class, Ours.class)
                .withPropertyValues("decorators.misuse=fail")
                .run(started -> {
                    context = started;
                    local();
                    shared();
                });
        return tests;
    }

    private void local() {
        alike("noUpdateIsLost", "400", vault -> {
            counter = 0;
            Threads.together(4, thread -> {
                for (int round = 0; round < 100; round++) {
                    vault.local(this::increment);
                }
            });
            return counter;
        });
        alike("reentrant", "in", vault -> vault.local(() -> vault.stored(() -> "in")));
        alike("methodsShareOneLock", "waits", vault -> vault.local(() -> waits(() -> vault.stored(() -> "in"))));
        alike(
                "failureReleases",
                "IOException in",
                vault -> outcomeOf(() -> vault.local(LockTest::fail)) + " " + elsewhere(() -> vault.local(() -> "in")));
        alike(
                "interruptedCallerGetsAFreeLock",
                "true",
                vault -> elsewhere(() -> {
                    Thread.currentThread().interrupt();
                    return vault.local(Thread::interrupted);
                }));
        differing("heldUntilTheCommit", "[in]", "[waits]", vault -> {
            List<String> seen = new ArrayList<>();
            vault.stored(() -> beforeCommit(() -> seen.add(waits(() -> vault.local(() -> "in")))));
            return seen;
        });
    }

    private void shared() {
        JdbcTemplate jdbc = context.getBean(JdbcTemplate.class);
        JdbcLockRegistry registry = context.getBean(JdbcLockRegistry.class);
        alike("sharedReentrant", "in", vault -> vault.shared("a", () -> vault.shared("a", () -> "in")));
        alike("otherKey", "in", vault -> vault.shared("a", () -> elsewhere(() -> vault.shared("b", () -> "in"))));
        alike(
                "meetsTheLockTakenByHand",
                "false",
                vault -> vault.shared("a", () -> elsewhere(registry.obtain("vault:a")::tryLock)));
        alike(
                "reenteredByHand",
                "in",
                vault -> vault.shared("a", () -> registry.executeLocked("vault:a", Duration.ZERO, () -> "in")));
        alike(
                "failureLeavesNoRow",
                "IOException []",
                vault -> outcomeOf(() -> vault.shared("a", LockTest::fail)) + " "
                        + jdbc.queryForList("select * from int_lock"));
        differing(
                "timeout",
                "TimeoutException",
                "LockTimeoutException",
                vault -> vault.shared("a", () -> elsewhere(() -> vault.shared("a", () -> "in"))));
        differing(
                "lost",
                "ConcurrentModificationException",
                "LockLostException",
                vault -> vault.shared("a", () -> jdbc.update("delete from int_lock")));
        differing(
                "callOutlastsTheLease",
                "0",
                "1",
                vault -> vault.shared("a", () -> {
                    // As if the call had run for the whole lease.
                    jdbc.update("update int_lock set expired_after = timestamp '2000-01-01 00:00:00'");
                    return renewedRows(jdbc);
                }));
    }

    private static int renewedRows(JdbcTemplate jdbc) throws InterruptedException {
        long end = System.nanoTime() + LEASE.toNanos();
        int rows = 0;
        while (rows == 0 && System.nanoTime() < end) {
            Thread.sleep(20);
            rows = jdbc.queryForObject("select count(*) from int_lock where year(expired_after) > 2000", Integer.class);
        }
        return rows;
    }

    private void alike(String name, String expected, Scenario scenario) {
        differing(name, expected, expected, scenario);
    }

    /** Each difference is a row in the manual's page on migrating. */
    private void differing(String name, String theirs, String ours, Scenario scenario) {
        List<String> seen = Stream.of("lockTest.Theirs", "lockTest.Ours")
                .map(bean -> outcomeOf(() -> scenario.run(context.getBean(bean, Vault.class))))
                .toList();
        tests.add(dynamicTest(name, () -> assertThat(seen).containsExactly(theirs, ours)));
    }

    private Object increment() {
        int seen = counter;
        Thread.yield();
        counter = seen + 1;
        return null;
    }

    private static Object fail() throws IOException {
        throw new IOException();
    }

    private static Object beforeCommit(Runnable action) {
        TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
            @Override
            public void beforeCommit(boolean readOnly) {
                action.run();
            }
        });
        return null;
    }

    private static String outcomeOf(Callable<?> call) {
        try {
            return String.valueOf(call.call());
        } catch (Exception failure) {
            return failure.getClass().getSimpleName();
        }
    }

    private static String elsewhere(Callable<?> call) throws Exception {
        FutureTask<String> task = new FutureTask<>(() -> outcomeOf(call));
        new Thread(task).start();
        return task.get(1, TimeUnit.MINUTES);
    }

    /** The outcome of a call on another thread, or "waits" once that thread has stopped at a lock. */
    private static String waits(Callable<?> call) {
        FutureTask<String> task = new FutureTask<>(() -> outcomeOf(call));
        Thread other = new Thread(task);
        other.start();
        await().pollInterval(Duration.ofMillis(10))
                .during(Duration.ofMillis(50))
                .until(() -> task.isDone()
                        || other.getState() == Thread.State.BLOCKED
                        || other.getState() == Thread.State.WAITING);
        return task.isDone() ? outcomeOf(task::get) : "waits";
    }

    private interface Scenario {
        Object run(Vault vault) throws Exception;
    }
}
