package dev.decorators.differential;

import static org.springframework.transaction.support.TransactionSynchronizationManager.isActualTransactionActive;

import dev.decorators.support.Database;
import dev.decorators.transaction.Transacted;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Fallback;
import org.springframework.context.annotation.Import;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.event.TransactionalEventListener;
import org.springframework.transaction.support.CallbackPreferringPlatformTransactionManager;
import org.springframework.transaction.support.TransactionCallback;
import org.springframework.transaction.support.TransactionTemplate;

/** Managers that an application writes itself: they take no listeners, and may prefer callbacks. */
class TransactionOwnManagersTest extends TransactionScenarios {

    private static final JdbcTemplate ARCHIVE =
            new JdbcTemplate(new DriverManagerDataSource("jdbc:h2:mem:archive;DB_CLOSE_DELAY=-1"));

    @TestFactory
    Stream<DynamicTest> besideSprings() {
        return compare(Own.class);
    }

    static class Wrapping implements PlatformTransactionManager {
        final PlatformTransactionManager inner = new DataSourceTransactionManager(ARCHIVE.getDataSource());

        @Override
        public TransactionStatus getTransaction(TransactionDefinition definition) {
            return inner.getTransaction(definition);
        }

        @Override
        public void commit(TransactionStatus status) {
            inner.commit(status);
        }

        @Override
        public void rollback(TransactionStatus status) {
            inner.rollback(status);
        }
    }

    static class CallingBack extends Wrapping implements CallbackPreferringPlatformTransactionManager {
        @Override
        public <T> T execute(TransactionDefinition definition, TransactionCallback<T> callback) {
            return new TransactionTemplate(inner, definition).execute(callback);
        }
    }

    /** A future that does not convert, as the contract of a stage allows. */
    static class Unconvertible extends CompletableFuture<Object> {
        @Override
        public CompletableFuture<Object> toCompletableFuture() {
            throw new UnsupportedOperationException();
        }
    }

    record AfterCommit(Callable<?> work) {}

    static class Notes {
        @Autowired
        JdbcTemplate jdbc;

        @Transacted
        public Object note(String text, Callable<?> then) throws Exception {
            jdbc.update("insert into note values (?)", text);
            return then.call();
        }

        @Transacted("wrapping")
        public Object archive(String text, Callable<?> then) throws Exception {
            ARCHIVE.update("insert into note values (?)", text);
            return then.call();
        }

        @Transacted(value = "callingBack", noRollbackFor = IllegalArgumentException.class)
        public Object byCallback(String text, Callable<?> then) throws Exception {
            ARCHIVE.update("insert into note values (?)", text);
            return then.call();
        }

        @TransactionalEventListener
        public void on(AfterCommit event) {
            attempt(event.work());
        }
    }

    @Import({Database.class, Notes.class})
    static class Own implements Script {
        @Autowired
        Notes notes;

        @Autowired
        ApplicationContext context;

        @Bean
        @Fallback
        static Wrapping wrapping() {
            ARCHIVE.execute("create table if not exists note(text varchar(9))");
            return new Wrapping();
        }

        @Bean
        @Fallback
        static CallingBack callingBack() {
            return new CallingBack();
        }

        @Override
        public List<String> takeRows() {
            List<String> rows = new ArrayList<>(Database.takeNotes(context));
            rows.addAll(ARCHIVE.queryForList("select text from note order by text", String.class));
            ARCHIVE.update("delete from note");
            return rows;
        }

        @Sees("ok [a]")
        Object callsAfterAnotherManagersCommitShareTheirTransaction() throws Exception {
            return notes.note(
                    "a",
                    () -> afterCommit(() -> notes.archive("b", () -> {
                        notes.archive("c", nothing());
                        return failing().call();
                    })));
        }

        @Sees("IllegalStateException [b]")
        Object itsCommitLeavesTheCallersTransactionToJoin() throws Exception {
            return notes.note("a", () -> {
                notes.archive("b", () -> afterCommit(() -> notes.note("c", nothing())));
                notes.note("d", nothing());
                return failing().call();
            });
        }

        @Sees(value = "ok [a, b]", ours = "ok [a]")
        Object failureAfterItsCommit() throws Exception {
            return notes.archive("a", () -> afterCommit(() -> notes.archive("b", failing())));
        }

        @Sees("true [a]")
        Object callbackCommits() throws Exception {
            return notes.byCallback("a", () -> isActualTransactionActive());
        }

        @Sees("IllegalStateException []")
        Object callbackRollsBack() throws Exception {
            return notes.byCallback("a", failing());
        }

        @Sees("IllegalArgumentException [a]")
        Object callbackCommitsOnToleratedException() throws Exception {
            return notes.byCallback("a", throwing(new IllegalArgumentException()));
        }

        @Sees(value = "IOException [a]", ours = "IOException []")
        Object checkedExceptionInCallback() throws Exception {
            return notes.byCallback("a", throwing(new IOException()));
        }

        @Sees("true [a]")
        Object stageThatDoesNotConvertCommits() throws Exception {
            return notes.note("a", Unconvertible::new) instanceof Unconvertible;
        }

        private Object afterCommit(Callable<?> work) {
            context.publishEvent(new AfterCommit(work));
            return null;
        }
    }
}
