package dev.decorators.concurrency;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.decorators.support.Jvm;
import dev.decorators.support.Postgres;
import dev.decorators.test.TestDecorators;
import java.io.BufferedReader;
import java.time.Duration;
import java.util.ConcurrentModificationException;
import java.util.List;
import java.util.concurrent.Callable;
import javax.sql.DataSource;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.springframework.boot.jdbc.DataSourceBuilder;
import org.springframework.core.io.ClassPathResource;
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

    private static final Duration LEASE = Duration.ofSeconds(3);
    private static final int ROUNDS = 100;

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
    }

    static Stock stockOn(String url) {
        DataSource dataSource = DataSourceBuilder.create().url(url).build();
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
        Stock stock = stockOn(arguments[0]);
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

    @Test
    void losesNoUpdateAndComesFreeAfterItsHolderIsKilled() throws Exception {
        Stock stock = stockOn(POSTGRES.url());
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
            // A longer lease, so that it cannot run out during the next step on a slow machine.
            POSTGRES.jdbc().update("update int_lock set expired_after = expired_after + interval '5 seconds'");
            assertThatThrownBy(() -> stock.hold(() -> null)).isInstanceOf(LockTimeoutException.class);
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
    void callThatOutlastsItsLeaseLetsAnotherInAndThenFails() {
        Stock slow = stockOn(POSTGRES.url());
        Stock other = stockOn(POSTGRES.url());
        assertThatThrownBy(() -> slow.hold(() -> {
                    await().atMost(Duration.ofMinutes(1))
                            .ignoreException(LockTimeoutException.class)
                            .untilAsserted(() -> other.hold(() -> null));
                    return null;
                }))
                .isInstanceOf(ConcurrentModificationException.class);
    }
}
