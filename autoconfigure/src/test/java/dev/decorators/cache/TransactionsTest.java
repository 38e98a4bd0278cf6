package dev.decorators.cache;

import static org.assertj.core.api.Assertions.assertThat;

import dev.decorators.support.Database;
import dev.decorators.test.TestDecorators;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;

/** What a memo holds round its callers' transactions. The differential suite has the cases that Spring covers too. */
class TransactionsTest {

    private final AnnotationConfigApplicationContext database = new AnnotationConfigApplicationContext(Database.class);
    private final JdbcTemplate jdbc = database.getBean(JdbcTemplate.class);
    private final Memos memos = new Memos();
    private final Notes plain = new Notes(jdbc);
    private final Notes notes = TestDecorators.create(memos).wrap(plain);

    static class Notes {
        private final JdbcTemplate jdbc;
        private final CompletableFuture<String> pending = new CompletableFuture<>();
        private volatile int runs;

        Notes(JdbcTemplate jdbc) {
            this.jdbc = jdbc;
        }

        @Memoized
        public int count() {
            runs++;
            return jdbc.queryForObject("select count(*) from note", Integer.class);
        }

        @Memoized
        public int countOf(String text) {
            runs++;
            return jdbc.queryForObject("select count(*) from note where text = ?", Integer.class, text);
        }

        @Memoized
        public CompletableFuture<String> later() {
            runs++;
            return pending;
        }
    }

    @AfterEach
    void close() {
        database.close();
    }

    private TransactionTemplate transaction(int propagation) {
        TransactionTemplate template = new TransactionTemplate(database.getBean(PlatformTransactionManager.class));
        template.setPropagationBehavior(propagation);
        return template;
    }

    private void inTransaction(Runnable work) {
        transaction(TransactionDefinition.PROPAGATION_REQUIRED).executeWithoutResult(status -> work.run());
        assertThat(TransactionSynchronizationManager.getResourceMap()).isEmpty();
    }

    private void insert() {
        jdbc.update("insert into note values ('tea')");
    }

    private static <T> T elsewhere(Supplier<T> work) {
        return CompletableFuture.supplyAsync(work, task -> new Thread(task).start())
                .join();
    }

    @Test
    void transactionRemembersItsOwnResultsAndHandsThemOn() {
        inTransaction(() -> {
            insert();
            assertThat(notes.count()).isOne();
            assertThat(notes.count()).isOne();
        });
        assertThat(elsewhere(notes::count)).isOne();
        assertThat(plain.runs).isOne();
    }

    @Test
    void readOnlyTransactionSharesAtOnce() {
        TransactionTemplate reading = transaction(TransactionDefinition.PROPAGATION_REQUIRED);
        reading.setReadOnly(true);
        reading.executeWithoutResult(status -> assertThat(notes.count()).isEqualTo(elsewhere(notes::count)));
        assertThat(plain.runs).isOne();
    }

    @Test
    void suspendedTransactionKeepsItsResultsToItself() {
        inTransaction(() -> {
            insert();
            notes.count();
            transaction(TransactionDefinition.PROPAGATION_REQUIRES_NEW).executeWithoutResult(status -> {
                assertThat(notes.count()).isZero();
                status.setRollbackOnly();
            });
            assertThat(notes.count()).isOne();
        });
        assertThat(plain.runs).isEqualTo(2);
    }

    @Test
    void rollbackToSavepointForgets() {
        inTransaction(
                () -> transaction(TransactionDefinition.PROPAGATION_NESTED).executeWithoutResult(status -> {
                    insert();
                    notes.count();
                    status.setRollbackOnly();
                }));
        assertThat(notes.count()).isZero();
    }

    @Test
    void resultThatSomebodyEvictedBeforeTheCommitIsNotHandedOn() {
        inTransaction(() -> {
            notes.count();
            elsewhere(() -> {
                insert();
                memos.evict(notes);
                return null;
            });
        });
        assertThat(notes.count()).isOne();
    }

    @Test
    void transactionReadsItsOwnWriteAfterEvictingAndSoDoesWhatFollowsTheCommit() {
        notes.count();
        inTransaction(() -> {
            TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                @Override
                public void afterCommit() {
                    assertThat(notes.count()).isOne();
                }
            });
            insert();
            memos.evict(notes, "count");
            assertThat(notes.count()).isOne();
            assertThat(elsewhere(notes::count)).isZero();
        });
        assertThat(notes.count()).isOne();
    }

    @Test
    void transactionThatEvictedIsNotGivenWhatOthersReadFromTheOldRows() {
        notes.count();
        notes.countOf("tea");
        notes.countOf("soup");
        inTransaction(() -> {
            insert();
            memos.evict(notes, "countOf", "tea");
            assertThat(elsewhere(() -> notes.countOf("tea"))).isZero();
            assertThat(notes.countOf("tea")).isOne();
            int runs = plain.runs;
            assertThat(notes.countOf("soup")).isZero();
            assertThat(plain.runs).as("another key is still remembered").isEqualTo(runs);

            memos.evictAll();
            assertThat(elsewhere(notes::count)).isZero();
            assertThat(notes.count()).isOne();
        });
    }

    @Test
    void futureThatEndsAfterTheCommitIsRemembered() {
        inTransaction(notes::later);
        plain.pending.complete("tea");
        assertThat(notes.later()).isCompletedWithValue("tea");
        assertThat(plain.runs).isOne();
    }
}
