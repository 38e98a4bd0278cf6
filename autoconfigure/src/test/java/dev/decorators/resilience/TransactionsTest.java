package dev.decorators.resilience;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import com.zaxxer.hikari.HikariDataSource;
import dev.decorators.support.Database;
import dev.decorators.support.Postgres;
import dev.decorators.support.Threads;
import dev.decorators.support.WithApp;
import dev.decorators.toolkit.Orders;
import dev.decorators.transaction.Transacted;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.r2dbc.spi.ConnectionFactories;
import jakarta.persistence.EntityManagerFactory;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.locks.LockSupport;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.slf4j.LoggerFactory;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.dao.ConcurrencyFailureException;
import org.springframework.data.jpa.repository.config.EnableJpaRepositories;
import org.springframework.data.repository.Repository;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.orm.jpa.JpaTransactionManager;
import org.springframework.r2dbc.connection.R2dbcTransactionManager;
import org.springframework.transaction.annotation.Isolation;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.interceptor.TransactionAspectSupport;
import reactor.core.publisher.Mono;

/** Retries and the transactions round and inside them. */
class TransactionsTest extends WithApp {

    @RegisterExtension
    static final Postgres POSTGRES = new Postgres();

    static class Bank {
        private final JdbcTemplate jdbc;

        Bank(DataSource source) {
            this.jdbc = new JdbcTemplate(source);
        }

        @Retried(on = ConcurrencyFailureException.class, attempts = 500, delay = "2ms", maxDelay = "100ms")
        @Transacted(isolation = Isolation.SERIALIZABLE)
        public void transfer(int id, int from, int to) {
            jdbc.update("insert into transfer values (?)", id);
            // In the order of the accounts, since PostgreSQL takes a second to notice a deadlock.
            for (int account : new int[] {Math.min(from, to), Math.max(from, to)}) {
                long cents = jdbc.queryForObject("select cents from account where id = ?", Long.class, account);
                jdbc.update("update account set cents = ? where id = ?", cents + (account == to ? 7 : -7), account);
            }
        }
    }

    static class Archive {
        private final JdbcTemplate jdbc;

        Archive(DataSource source) {
            this.jdbc = new JdbcTemplate(source);
        }

        @Retried(delay = "0")
        @TimeLimited("1ms")
        @Transacted
        public String fileLate() {
            while (!Thread.currentThread().isInterrupted()) {
                LockSupport.park();
            }
            jdbc.update("insert into filed values ('late')");
            return "filed";
        }
    }

    @Test
    void workThatOutlastsItsLimitIsCommittedOnce() {
        POSTGRES.jdbc().execute("create table filed(text varchar)");
        DataSource source = new DriverManagerDataSource(POSTGRES.url());
        app(Archive.class)
                .withBean(DataSource.class, () -> source)
                .withBean(JdbcTransactionManager.class, () -> new JdbcTransactionManager(source))
                .run(context ->
                        assertThat(context.getBean(Archive.class).fileLate()).isEqualTo("filed"));
        assertThat(Thread.interrupted()).isFalse();
        assertThat(POSTGRES.jdbc().queryForList("select text from filed", String.class))
                .containsExactly("late");
    }

    static class Pool {
        @Bean
        HikariDataSource source() {
            HikariDataSource pool = new HikariDataSource();
            pool.setJdbcUrl(POSTGRES.url());
            pool.setMaximumPoolSize(16);
            return pool;
        }

        @Bean
        JdbcTransactionManager manager(DataSource source) {
            return new JdbcTransactionManager(source);
        }
    }

    @Test
    void serializableTransfersBalanceAndNoneIsAppliedTwice() {
        ((Logger) LoggerFactory.getLogger(Bank.class)).setLevel(Level.ERROR);
        JdbcTemplate jdbc = POSTGRES.jdbc();
        jdbc.execute("create table transfer(id int); create table account(id int primary key, cents bigint);"
                + " insert into account select n, 0 from generate_series(0, 4) n");
        AtomicLongArray expected = new AtomicLongArray(5);
        app(Pool.class, Bank.class, SimpleMeterRegistry.class).run(context -> {
            Threads.together(16, thread -> {
                Random random = new Random(thread);
                for (int round = 0; round < 15; round++) {
                    int from = random.nextInt(5);
                    int to = (from + 1 + random.nextInt(4)) % 5;
                    context.getBean(Bank.class).transfer(thread * 15 + round, from, to);
                    expected.addAndGet(from, -7);
                    expected.addAndGet(to, 7);
                }
            });
            assertThat(context.getBean(MeterRegistry.class)
                            .get("decorators.retries")
                            .counter()
                            .count())
                    .isPositive();
        });
        assertThat(jdbc.queryForList("select cents from account order by id", Long.class))
                .hasToString(expected.toString());
        assertThat(jdbc.queryForList("select id from transfer", Integer.class))
                .hasSize(240)
                .doesNotHaveDuplicates();
    }

    static class Caller {
        @Transacted
        public void inTransaction(Runnable work) {
            work.run();
        }
    }

    @Retried(delay = "0")
    static class Failing {
        @Transacted
        public void joining(AtomicInteger runs) {
            plain(runs);
        }

        @Transactional
        public void joiningSprings(AtomicInteger runs) {
            plain(runs);
        }

        @Transacted(propagation = Propagation.REQUIRES_NEW)
        public void apart(AtomicInteger runs) {
            plain(runs);
        }

        public void plain(AtomicInteger runs) {
            throw new IllegalStateException("run " + runs.incrementAndGet());
        }
    }

    private static void assertRuns(ApplicationContext context, int runs, Runnable work) {
        assertThatThrownBy(() -> context.getBean(Caller.class).inTransaction(work))
                .hasMessage("run " + runs);
    }

    private static void assertOnlyDoomedWorkIsNotRepeated(ApplicationContext context) {
        Failing failing = context.getBean(Failing.class);
        assertRuns(context, 1, () -> failing.joining(new AtomicInteger()));
        assertRuns(context, 3, () -> failing.apart(new AtomicInteger()));
        assertRuns(context, 3, () -> failing.plain(new AtomicInteger()));
        assertRuns(context, 1, () -> {
            TransactionAspectSupport.currentTransactionStatus().setRollbackOnly();
            failing.plain(new AtomicInteger());
        });
        assertThatThrownBy(() -> failing.joining(new AtomicInteger())).hasMessage("run 3");
    }

    @Test
    void workInADoomedJdbcTransactionIsNotRepeated() {
        app(Database.class, Caller.class, Failing.class).run(context -> {
            assertOnlyDoomedWorkIsNotRepeated(context);
            assertRuns(context, 1, () -> context.getBean(Failing.class).joiningSprings(new AtomicInteger()));
        });
    }

    interface Customers extends Repository<Orders.Customer, Long> {
        /** Fails, since there are many. */
        @Recovered("nobody")
        Orders.Customer findByIdGreaterThan(long id);

        default Orders.Customer nobody(long id) {
            return new Orders.Regular();
        }
    }

    @EnableJpaRepositories(considerNestedRepositories = true)
    static class Jpa {
        @Bean(destroyMethod = "")
        EntityManagerFactory entityManagerFactory() {
            return Orders.sessions();
        }

        @Bean
        JpaTransactionManager transactionManager(EntityManagerFactory sessions) {
            return new JpaTransactionManager(sessions);
        }
    }

    @Test
    void norInADoomedJpaTransactionAndARepositoryFallsBackOnItsDefaultMethod() {
        app(Jpa.class, Caller.class, Failing.class).run(context -> {
            assertOnlyDoomedWorkIsNotRepeated(context);
            assertThat(context.getBean(Customers.class).findByIdGreaterThan(0)).isInstanceOf(Orders.Regular.class);
        });
    }

    static class FailingLater {
        @Transacted
        public Mono<Void> inTransaction(Mono<Void> work) {
            return work;
        }

        @Retried(delay = "0")
        @Transacted
        public Mono<Void> joining(AtomicInteger runs) {
            return Mono.error(() -> new IllegalStateException("run " + runs.incrementAndGet()));
        }
    }

    @Test
    void norInADoomedReactiveTransaction() {
        app(FailingLater.class)
                .withBean(R2dbcTransactionManager.class, TransactionsTest::reactiveManager)
                .run(context -> {
                    FailingLater failing = context.getBean(FailingLater.class);
                    assertThatThrownBy(failing.joining(new AtomicInteger())::block)
                            .hasMessage("run 3");
                    assertThatThrownBy(failing.inTransaction(failing.joining(new AtomicInteger()))::block)
                            .hasMessage("run 1");
                });
    }

    private static R2dbcTransactionManager reactiveManager() {
        return new R2dbcTransactionManager(ConnectionFactories.get("r2dbc:h2:mem:///retries"));
    }
}
