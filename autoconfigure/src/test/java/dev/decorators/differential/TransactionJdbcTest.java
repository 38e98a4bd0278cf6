package dev.decorators.differential;

import static org.springframework.transaction.interceptor.TransactionAspectSupport.currentTransactionStatus;
import static org.springframework.transaction.support.TransactionSynchronizationManager.getCurrentTransactionIsolationLevel;
import static org.springframework.transaction.support.TransactionSynchronizationManager.getCurrentTransactionName;
import static org.springframework.transaction.support.TransactionSynchronizationManager.isActualTransactionActive;
import static org.springframework.transaction.support.TransactionSynchronizationManager.isCurrentTransactionReadOnly;
import static org.springframework.transaction.support.TransactionSynchronizationManager.registerSynchronization;

import dev.decorators.support.Database;
import dev.decorators.support.Trail;
import dev.decorators.transaction.Transacted;
import io.vavr.control.Try;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Fallback;
import org.springframework.context.annotation.Import;
import org.springframework.context.event.EventListener;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.DataSourceUtils;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.annotation.Isolation;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.event.TransactionPhase;
import org.springframework.transaction.event.TransactionalEventListener;
import org.springframework.transaction.interceptor.MethodRollbackEvent;
import org.springframework.transaction.interceptor.TransactionAttribute;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.util.ClassUtils;

/** Propagation, rollback rules, results and events, on JDBC. */
class TransactionJdbcTest extends TransactionScenarios {

    @TestFactory
    Stream<DynamicTest> besideSprings() {
        return compare(Jdbc.class);
    }

    @TestFactory
    Stream<DynamicTest> besideJakartas() {
        return compare(Jakarta.class, jakarta.transaction.Transactional.class);
    }

    static class Notes {
        @Autowired
        JdbcTemplate jdbc;

        @Transacted
        public Object required(String text, Callable<?> then) throws Exception {
            return write(text, then);
        }

        @Transacted(propagation = Propagation.REQUIRES_NEW)
        public Object requiresNew(String text, Callable<?> then) throws Exception {
            return write(text, then);
        }

        @Transacted(propagation = Propagation.NESTED)
        public Object nested(String text, Callable<?> then) throws Exception {
            return write(text, then);
        }

        @Transacted(propagation = Propagation.MANDATORY)
        public Object mandatory(String text, Callable<?> then) throws Exception {
            return write(text, then);
        }

        @Transacted(propagation = Propagation.SUPPORTS)
        public Object supports(String text, Callable<?> then) throws Exception {
            return write(text, then);
        }

        @Transacted(propagation = Propagation.NOT_SUPPORTED)
        public Object notSupported(String text, Callable<?> then) throws Exception {
            return write(text, then);
        }

        @Transacted(propagation = Propagation.NEVER)
        public Object never(String text, Callable<?> then) throws Exception {
            return write(text, then);
        }

        @Transacted(noRollbackFor = IllegalArgumentException.class)
        public Object tolerant(String text, Callable<?> then) throws Exception {
            return write(text, then);
        }

        @Transacted("twin")
        public Object onTwin(String text, Callable<?> then) throws Exception {
            return write(text, then);
        }

        @Transacted(timeout = 0)
        public Object hurried(String text) throws Exception {
            return write(text, nothing());
        }

        @Transacted(readOnly = true, isolation = Isolation.SERIALIZABLE)
        public Object strictReader(Callable<?> then) throws Exception {
            return then.call();
        }

        @Transacted(value = "twin", label = "ledger:${ledger.name}")
        public void labelled() {}

        private Object write(String text, Callable<?> then) throws Exception {
            jdbc.update("insert into note values (?)", text);
            return then.call();
        }
    }

    /** A second manager of the same database. */
    static class Twin extends DataSourceTransactionManager {
        private static final long serialVersionUID = 1L;

        transient Object labels;

        Twin(DataSource source) {
            super(source);
        }

        @Override
        protected void doBegin(Object transaction, TransactionDefinition definition) {
            labels = ((TransactionAttribute) definition).getLabels();
            super.doBegin(transaction, definition);
        }
    }

    static class Listeners {
        @Autowired
        Trail trail;

        @TransactionalEventListener(phase = TransactionPhase.BEFORE_COMMIT)
        void beforeCommit(String event) {
            if (event.equals("veto")) {
                throw new SecurityException();
            }
            trail.add("before commit");
        }

        @TransactionalEventListener
        void afterCommit(String event) {
            trail.add("after commit");
        }

        @TransactionalEventListener(phase = TransactionPhase.AFTER_ROLLBACK)
        void afterRollback(String event) {
            trail.add("after rollback");
        }

        @EventListener(condition = "event.source.arguments[0] == 'watched'")
        void onRollback(MethodRollbackEvent event) {
            trail.add(event.getMethod().getName() + " of "
                    + ClassUtils.getUserClass(event.getSource().getThis()).getSimpleName() + " rolls back on "
                    + event.getFailure().getClass().getSimpleName());
        }
    }

    @Import({Database.class, Notes.class, Listeners.class})
    static class Jdbc implements Script {
        @Autowired
        Notes notes;

        @Autowired
        ApplicationContext context;

        @Override
        public List<String> takeRows() {
            return Database.takeNotes(context);
        }

        @Bean
        @Fallback
        static Twin twin(DataSource source) {
            return new Twin(source);
        }

        @Sees("done [a]")
        Object commitsOnReturn() throws Exception {
            return notes.required("a", () -> "done");
        }

        @Sees("IllegalStateException []")
        Object rollsBackOnUncheckedException() throws Exception {
            return notes.required("a", failing());
        }

        @Sees("LinkageError []")
        Object rollsBackOnError() throws Exception {
            return notes.required("a", throwing(new LinkageError()));
        }

        @Sees(value = "IOException [a]", ours = "IOException []")
        Object checkedException() throws Exception {
            return notes.required("a", throwing(new IOException()));
        }

        @Sees("NumberFormatException [a]")
        Object commitsOnSubclassOfToleratedException() throws Exception {
            return notes.tolerant("a", throwing(new NumberFormatException()));
        }

        @Sees("IllegalStateException []")
        Object toleratedCauseDoesNotCount() throws Exception {
            return notes.tolerant("a", throwing(new IllegalStateException(new IllegalArgumentException())));
        }

        @Sees("UnexpectedRollbackException []")
        Object caughtFailureOfJoinedCallDoomsTheCaller() throws Exception {
            return notes.required("a", () -> attempt(() -> notes.required("b", failing())));
        }

        @Sees("IllegalStateException [b]")
        Object newTransactionOutlivesTheCallersRollback() throws Exception {
            return notes.required(
                    "a",
                    () -> notes.requiresNew("b", nothing()) == null ? failing().call() : null);
        }

        @Sees("IllegalStateException [a]")
        Object newTransactionFailsAlone() throws Exception {
            return notes.required("a", () -> attempt(() -> notes.requiresNew("b", failing())));
        }

        @Sees("IllegalStateException []")
        Object joinsAgainAfterNewTransactionHasCommitted() throws Exception {
            return notes.required("a", () -> {
                attempt(() -> notes.requiresNew("b", failing()));
                notes.nested("c", nothing());
                notes.required("d", nothing());
                return failing().call();
            });
        }

        @Sees("IllegalStateException [a]")
        Object nestedRollsBackToItsSavepoint() throws Exception {
            return notes.required("a", () -> attempt(() -> notes.nested("b", failing())));
        }

        @Sees("IllegalTransactionStateException []")
        Object mandatoryRefusesToRunAlone() throws Exception {
            return notes.mandatory("a", nothing());
        }

        @Sees("ok [a, b]")
        Object mandatoryJoins() throws Exception {
            return notes.required("a", () -> notes.mandatory("b", nothing()));
        }

        @Sees("IllegalStateException [a]")
        Object supportsBeginsNothing() throws Exception {
            return notes.supports("a", failing());
        }

        @Sees("IllegalStateException [b]")
        Object notSupportedSuspends() throws Exception {
            return notes.required("a", () -> notes.notSupported("b", failing()));
        }

        @Sees("IllegalTransactionStateException []")
        Object neverRefusesTransaction() throws Exception {
            return notes.required("a", () -> notes.never("b", nothing()));
        }

        @Sees("TransactionTimedOutException []")
        Object timeoutReachesStatements() throws Exception {
            return notes.hurried("a");
        }

        @Sees("[true, 8] []")
        Object readOnlyAndIsolationReachTheManager() throws Exception {
            return notes.strictReader(
                    () -> List.of(isCurrentTransactionReadOnly(), getCurrentTransactionIsolationLevel()));
        }

        @Sees("false [a]")
        Object joinedCallKeepsTheCallersSettings() throws Exception {
            return notes.required("a", () -> notes.strictReader(() -> isCurrentTransactionReadOnly()));
        }

        @Sees("dev.decorators.differential.TransactionJdbcTest$Notes.required [a]")
        Object isNamedForItsMethod() throws Exception {
            return notes.required("a", () -> getCurrentTransactionName());
        }

        @Sees("[ledger:billing] []")
        Object labelsAreResolved() {
            notes.labelled();
            return context.getBean(Twin.class).labels;
        }

        @Sees("ok []")
        Object ownMarkRollsBackQuietly() throws Exception {
            return notes.required("a", () -> {
                currentTransactionStatus().setRollbackOnly();
                return null;
            });
        }

        @Sees("ok []")
        void joinsTemplate() {
            new TransactionTemplate(context.getBean(PlatformTransactionManager.class)).executeWithoutResult(status -> {
                attempt(() -> notes.required("a", nothing()));
                status.setRollbackOnly();
            });
        }

        @Sees("true [required of Notes rolls back on IllegalStateException]")
        Object failedFutureRollsBackAndIsPublished() throws Exception {
            Object future = CompletableFuture.failedFuture(new IllegalStateException());
            return notes.required("watched", () -> future) == future;
        }

        @Sees("true []")
        Object failedPlainFutureRollsBack() throws Exception {
            FutureTask<Object> future = new FutureTask<>(failing());
            future.run();
            return notes.required("a", () -> future) == future;
        }

        @Sees("true [a]")
        Object toleratedFailureOfFutureCommits() throws Exception {
            Object future = CompletableFuture.failedFuture(new IllegalArgumentException());
            return notes.tolerant("a", () -> future) == future;
        }

        @Sees("true []")
        Object failedTryRollsBack() throws Exception {
            return ((Try<?>) notes.required("a", () -> Try.ofCallable(failing()))).isFailure();
        }

        @Sees("false [a]")
        Object pendingFutureCommitsAtOnce() throws Exception {
            notes.required("a", CompletableFuture::new);
            return isActualTransactionActive();
        }

        @Sees("IllegalStateException [required of Notes rolls back on IllegalStateException]")
        Object rollbackIsPublished() throws Exception {
            return notes.required("watched", failing());
        }

        @Sees("IllegalArgumentException [watched]")
        Object toleratedFailureIsNotPublished() throws Exception {
            return notes.tolerant("watched", throwing(new IllegalArgumentException()));
        }

        @Sees("ok [a, before commit, after commit]")
        Object listenersHearOfTheCommit() throws Exception {
            return notes.required("a", () -> publish("event"));
        }

        @Sees("IllegalStateException [after rollback]")
        Object listenersHearOfTheRollback() throws Exception {
            return notes.required(
                    "a", () -> publish("event") == null ? failing().call() : null);
        }

        @Sees("SecurityException [after rollback]")
        Object listenerCanVetoTheCommit() throws Exception {
            return notes.required("a", () -> publish("veto"));
        }

        @Sees("IllegalStateException []")
        Object callBeforeTheCommitStillJoins() throws Exception {
            return notes.required("a", () -> {
                registerSynchronization(new TransactionSynchronization() {
                    @Override
                    public void beforeCommit(boolean readOnly) {
                        attempt(() -> notes.required("b", nothing()));
                        throw new IllegalStateException();
                    }
                });
                return null;
            });
        }

        @Sees(value = "ok [a, b]", ours = "ok [a]")
        Object failureAfterCommitOfAnotherManagerOfTheSameDatabase() throws Exception {
            return notes.required("a", () -> {
                registerSynchronization(new TransactionSynchronization() {
                    @Override
                    public void afterCommit() {
                        attempt(() -> notes.onTwin("b", failing()));
                    }
                });
                return null;
            });
        }

        @Sees("TransactionSystemException []")
        Object failedCommitReachesTheCaller() throws Exception {
            return notes.required("a", this::closeConnection);
        }

        @Sees(value = "TransactionSystemException []", ours = "IllegalStateException []")
        Object failedRollback() throws Exception {
            return notes.required(
                    "a", () -> closeConnection() == null ? failing().call() : null);
        }

        private Object closeConnection() throws Exception {
            DataSourceUtils.getConnection(context.getBean(DataSource.class)).close();
            return null;
        }

        private Object publish(String event) {
            context.publishEvent(event);
            return null;
        }
    }

    static class PlainNotes {
        @Autowired
        JdbcTemplate jdbc;

        @Transacted
        public Object write(String text, Callable<?> then) throws Exception {
            jdbc.update("insert into note values (?)", text);
            return then.call();
        }
    }

    @Import({Database.class, PlainNotes.class})
    static class Jakarta implements Script {
        @Autowired
        PlainNotes notes;

        @Autowired
        ApplicationContext context;

        @Override
        public List<String> takeRows() {
            return Database.takeNotes(context);
        }

        @Sees("IllegalStateException []")
        Object rollsBackOnUncheckedException() throws Exception {
            return notes.write("a", failing());
        }

        @Sees(value = "IOException [a]", ours = "IOException []")
        Object checkedException() throws Exception {
            return notes.write("a", throwing(new IOException()));
        }

        @Sees("UnexpectedRollbackException []")
        Object joinsByDefault() throws Exception {
            return notes.write("a", () -> attempt(() -> notes.write("b", failing())));
        }
    }
}
