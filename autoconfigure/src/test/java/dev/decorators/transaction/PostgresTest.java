package dev.decorators.transaction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.decorators.logging.Logged;
import dev.decorators.support.Logs;
import dev.decorators.support.Postgres;
import dev.decorators.support.Threads;
import dev.decorators.support.Web;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.PersistenceContext;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.persistence.autoconfigure.EntityScan;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.dao.DataAccessException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.transaction.event.TransactionalEventListener;

/** JDBC and JPA on a real PostgreSQL, through a real pool. */
class PostgresTest {

    @RegisterExtension
    static final Postgres POSTGRES = new Postgres();

    private static Web app;

    @RegisterExtension
    final Logs logs = new Logs();

    @Entity(name = "Account")
    static class Account {
        @Id
        int id;

        long cents;

        @ElementCollection
        List<String> labels = new ArrayList<>();

        @ManyToOne(fetch = jakarta.persistence.FetchType.LAZY)
        Account parent;

        @Override
        public String toString() {
            return "Account " + labels + " of " + parent;
        }
    }

    static class Bank {
        @Autowired
        private JdbcTemplate jdbc;

        @Autowired
        private ApplicationEventPublisher events;

        @PersistenceContext
        private EntityManager entities;

        /** Takes the money out with JPA and puts it in with JDBC, in one transaction. */
        @Transacted
        public void transfer(int from, int to, Callable<?> halfway) throws Exception {
            jdbc.queryForList("select id from account where id in (?, ?) order by id for update", from, to);
            entities.find(Account.class, from).cents -= 7;
            entities.flush();
            halfway.call();
            jdbc.update("update account set cents = cents + 7 where id = ?", to);
        }

        @Transacted
        public void inspect(int id, Consumer<Account> inspection) {
            inspection.accept(entities.find(Account.class, id));
        }

        @Transacted
        public void open(Account account) {
            events.publishEvent(account);
        }

        @TransactionalEventListener
        @Transacted
        public void opened(Account account) {
            entities.persist(account);
        }

        @Logged
        public void show(Object value) {}
    }

    @EntityScan(basePackageClasses = PostgresTest.class)
    static class Entities {}

    @BeforeAll
    static void start() {
        app = new Web(
                WebApplicationType.NONE,
                List.of(Entities.class, Bank.class),
                "spring.datasource.url=" + POSTGRES.url(),
                "spring.datasource.hikari.maximum-pool-size=4",
                "spring.jpa.hibernate.ddl-auto=create");
        POSTGRES.jdbc()
                .execute(
                        "insert into account(id, cents, parent_id) select n, 1000, nullif(n - 1, -1) from generate_series(0, 4) n");
    }

    @AfterAll
    static void stop() {
        app.close();
    }

    @Test
    void booksBalanceAfterConcurrentTransfersFailuresAndKilledConnections() throws Exception {
        Bank bank = app.bean(Bank.class);
        AtomicLongArray expected = new AtomicLongArray(new long[] {1000, 1000, 1000, 1000, 1000});
        Threads.together(6, thread -> {
            Random random = new Random(thread);
            for (int round = 0; round < 50; round++) {
                int from = random.nextInt(5);
                int to = (from + 1 + random.nextInt(4)) % 5;
                IOException injected = new IOException("injected");
                switch (round % 10) {
                    case 0, 5 ->
                        assertThatThrownBy(() -> bank.transfer(from, to, () -> fail(injected)))
                                .isSameAs(injected);
                    case 1 ->
                        assertThatThrownBy(() -> bank.transfer(from, to, PostgresTest::killConnection))
                                .isInstanceOf(DataAccessException.class);
                    case 2 ->
                        assertThatThrownBy(
                                        () -> bank.transfer(from, to, () -> killConnection() ? fail(injected) : null))
                                .isSameAs(injected);
                    default -> {
                        bank.transfer(from, to, () -> null);
                        expected.addAndGet(from, -7);
                        expected.addAndGet(to, 7);
                    }
                }
            }
        });
        assertThat(POSTGRES.jdbc().queryForList("select cents from account order by id", Long.class))
                .hasToString(expected.toString());
        assertThat(app.bean(com.zaxxer.hikari.HikariDataSource.class)
                        .getHikariPoolMXBean()
                        .getActiveConnections())
                .isZero();
        assertThat(POSTGRES.jdbc()
                        .queryForObject(
                                "select count(*) from pg_stat_activity where state like 'idle in%'", Integer.class))
                .isZero();
    }

    @Test
    void entityThatListenerPersistsAfterTheCommitIsStored() {
        Account account = new Account();
        account.id = 99;
        app.bean(Bank.class).open(account);
        assertThat(POSTGRES.jdbc().update("delete from account where id = 99")).isOne();
    }

    private static Object fail(Exception failure) throws Exception {
        throw failure;
    }

    private static boolean killConnection() {
        Integer backend = app.bean(JdbcTemplate.class).queryForObject("select pg_backend_pid()", Integer.class);
        return POSTGRES.jdbc().queryForObject("select pg_terminate_backend(?, 10000)", Boolean.class, backend);
    }

    @Test
    void loggingEntityLoadsNoLazyAssociation() {
        Bank bank = app.bean(Bank.class);
        bank.inspect(2, account -> {
            bank.show(account);
            bank.show(account.parent);
            bank.show(Collections.unmodifiableList(account.labels));
            assertThat(org.hibernate.Hibernate.isInitialized(account.labels)).isFalse();
            assertThat(org.hibernate.Hibernate.isInitialized(account.parent)).isFalse();
        });
        assertThat(logs.of(Bank.class).get(0)).contains("Account[id=2", "labels=<not loaded>");
        assertThat(logs.of(Bank.class).get(2)).isEqualTo("show(value=<not loaded>) -> void");
    }
}
