package dev.decorators.concurrency;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import com.zaxxer.hikari.HikariDataSource;
import dev.decorators.support.Jvm;
import dev.decorators.support.Postgres;
import dev.decorators.test.TestDecorators;
import java.io.BufferedReader;
import java.io.IOException;
import java.time.Duration;
import java.util.ConcurrentModificationException;
import java.util.List;
import java.util.concurrent.Callable;
import javax.sql.DataSource;
import org.assertj.core.util.Throwables;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.springframework.boot.jdbc.DataSourceBuilder;
import org.springframework.core.io.ClassPathResource;
import org.springframework.dao.CannotAcquireLockException;
import org.springframework.integration.jdbc.lock.DefaultLockRepository;
import org.springframework.integration.jdbc.lock.JdbcLockRegistry;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.init.ResourceDatabasePopulator;

/** Two JVMs and one real PostgreSQL. */
@Timeout(180)
class DistributedLockTest {

    @RegisterExtension
    static final Postgres POSTGRES = new Postgres();

    private static final Duration LEASE = Duration.ofSeconds(2);
    private static final int ROUNDS = 50;

    private final HikariDataSource pool = DataSourceBuilder.create()
            .type(HikariDataSource.class)
            .url(POSTGRES.url())
            .build();
    private final Stock stock = stockOn(pool);

    static class Stock {
        private final JdbcTemplate jdbc;

        Stock(JdbcTemplate jdbc) {
            this.jdbc = jdbc;
        }

        @Locked(distributed = true, value = "stock", key = "#item")
        public void add(String item) throws InterruptedException {
            int seen = jdbc.queryForObject("select amount from stock", Integer.class);
            Thread.sleep(2);
            jdbc.update("update stock set amount = ?", seen + 1);
        }

        @Locked(distributed = true, timeout = "200ms")
        public void hold(Callable<?> work) throws Exception {
            work.call();
        }

        @Locked(distributed = true, value = "session", key = "#token")
        public void renew(String token, Callable<?> work) throws Exception {
            work.call();
        }
    }

    private static Stock stockOn(DataSource dataSource) {
        DefaultLockRepository repository = new DefaultLockRepository(dataSource);
        repository.setTransactionManager(new DataSourceTransactionManager(dataSource));
        repository.afterPropertiesSet();
        repository.afterSingletonsInstantiated();
        JdbcLockRegistry registry = new JdbcLockRegistry(repository, LEASE);
        registry.setIdleBetweenTries(Duration.ofMillis(5));
        return TestDecorators.create(registry).wrap(new Stock(new JdbcTemplate(dataSource)));
    }

    /** The other JVM: adds stock, then takes a lock when told to, and keeps it. */
    public static void main(String[] arguments) throws Exception {
        Stock stock = stockOn(DataSourceBuilder.create().url(arguments[0]).build());
        System.out.println("ready");
        for (int round = 0; round < ROUNDS; round++) {
            stock.add("tea");
        }
        System.in.read();
        stock.hold(() -> {
            System.out.println("holding");
            return System.in.read();
        });
    }

    @BeforeAll
    static void createTables() {
        new ResourceDatabasePopulator(
                        new ClassPathResource("org/springframework/integration/jdbc/schema-postgresql.sql"))
                .execute(POSTGRES.jdbc().getDataSource());
        POSTGRES.jdbc().execute("create table stock as select 0 as amount");
    }

    @AfterEach
    void closePool() {
        pool.close();
    }

    @Test
    void losesNoUpdateOutlastsItsLeaseAndComesFreeAfterItsHolderIsKilled() throws Exception {
        Process other = Jvm.start(DistributedLockTest.class, List.of(), POSTGRES.url());
        try {
            BufferedReader said = other.inputReader();
            assertThat(said.lines().anyMatch("ready"::equals)).isTrue();
            for (int round = 0; round < ROUNDS; round++) {
                stock.add("tea");
            }
            other.getOutputStream().write(1);
            other.getOutputStream().flush();
            assertThat(said.lines().anyMatch("holding"::equals)).isTrue();
            long end = System.nanoTime() + LEASE.multipliedBy(2).toNanos();
            while (System.nanoTime() < end) {
                assertThatThrownBy(() -> stock.hold(() -> null)).isInstanceOf(LockTimeoutException.class);
            }
            assertThat(POSTGRES.jdbc().queryForObject("select amount from stock", Integer.class))
                    .isEqualTo(2 * ROUNDS);
        } finally {
            other.destroyForcibly().waitFor();
        }
        await().atMost(Duration.ofMinutes(1))
                .ignoreException(LockTimeoutException.class)
                .untilAsserted(() -> stock.hold(() -> null));
    }

    @Test
    void callerIsToldOfALostLockEvenAfterANestedCall() {
        assertThatThrownBy(() -> stock.hold(() -> {
                    POSTGRES.jdbc().update("delete from int_lock");
                    stock.hold(() -> null);
                    return null;
                }))
                .isInstanceOf(LockLostException.class)
                .isInstanceOf(ConcurrentModificationException.class)
                .hasMessageStartingWith("Stock.hold lost the lock");
    }

    @Test
    void lossNeverHidesTheMethodsOwnFailure() {
        IOException own = new IOException();
        assertThatThrownBy(() -> stock.hold(() -> {
                    POSTGRES.jdbc().update("delete from int_lock");
                    throw own;
                }))
                .isSameAs(own);
        assertThat(own.getSuppressed()).singleElement().isInstanceOf(LockLostException.class);
    }

    @Test
    void interruptedCallReleasesItsLock() throws Exception {
        stock.hold(() -> {
            pool.getHikariPoolMXBean().softEvictConnections();
            Thread.currentThread().interrupt();
            return null;
        });
        assertThat(Thread.interrupted()).isTrue();
        assertThat(POSTGRES.jdbc().queryForList("select * from int_lock")).isEmpty();
    }

    @Test
    void secretKeyIsInNoMessage() {
        Throwable lost =
                catchThrowable(() -> stock.renew("S3CRET", () -> POSTGRES.jdbc().update("delete from int_lock")));
        pool.close();
        Throwable unreachable = catchThrowable(() -> stock.renew("S3CRET", () -> null));

        assertThat(lost).hasMessageContaining("the lock session for ***");
        assertThat(unreachable)
                .isInstanceOf(CannotAcquireLockException.class)
                .hasStackTraceContaining("has been closed");
        assertThat(List.of(lost, unreachable))
                .allSatisfy(
                        failure -> assertThat(Throwables.getStackTrace(failure)).doesNotContain("S3CRET"));
    }
}
