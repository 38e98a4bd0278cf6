package dev.decorators.transaction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.decorators.metrics.Timed;
import dev.decorators.support.Database;
import dev.decorators.support.WithApp;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MockClock;
import io.micrometer.core.instrument.simple.SimpleConfig;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.ConnectionHolder;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.DataSourceUtils;
import org.springframework.jdbc.datasource.SimpleDriverDataSource;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionSystemException;
import org.springframework.transaction.annotation.Isolation;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.event.TransactionalEventListener;
import org.springframework.transaction.interceptor.TransactionAspectSupport;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

class TransactedTest extends WithApp {

    static class Notes {
        private final JdbcTemplate jdbc;

        Notes(JdbcTemplate jdbc) {
            this.jdbc = jdbc;
        }

        @Timed
        @Transacted(noRollbackFor = TimeoutException.class)
        public <T> T write(String text, Callable<T> then) throws Exception {
            jdbc.update("insert into note values (?)", text);
            return then.call();
        }

        @Transacted(propagation = Propagation.REQUIRES_NEW)
        public void writeApart(String text) {
            jdbc.update("insert into note values (?)", text);
        }

        @Transacted(readOnly = true, isolation = Isolation.SERIALIZABLE, timeout = 5)
        public List<Object> settings() {
            return List.of(
                    TransactionSynchronizationManager.isCurrentTransactionReadOnly(),
                    TransactionSynchronizationManager.getCurrentTransactionIsolationLevel(),
                    ((ConnectionHolder) TransactionSynchronizationManager.getResource(jdbc.getDataSource()))
                            .hasTimeout());
        }

        @Transactional
        public void springs(Callable<?> inner) throws Exception {
            inner.call();
            throw new IllegalStateException("outer");
        }
    }

    static class Listener {
        final List<String> heard = new ArrayList<>();

        @TransactionalEventListener
        void afterCommit(String event) {
            heard.add(event);
        }
    }

    private final ApplicationContextRunner app = app(Database.class, Notes.class, Listener.class);

    private static <T> Callable<T> throwing(Exception failure) {
        return () -> {
            throw failure;
        };
    }

    @Test
    void rollsBackOnAnyThrowableExceptThoseListed() {
        app.run(context -> {
            Notes notes = context.getBean(Notes.class);
            IOException checked = new IOException();
            assertThatThrownBy(() -> notes.write("checked", throwing(checked))).isSameAs(checked);
            assertThatThrownBy(() -> notes.write("error", () -> {
                        throw new AssertionError();
                    }))
                    .isInstanceOf(AssertionError.class);
            assertThatThrownBy(() -> notes.write("tolerated", throwing(new TimeoutException())))
                    .isInstanceOf(TimeoutException.class);
            assertThat(Database.notes(context)).containsExactly("tolerated");
        });
    }

    @Test
    void rollsBackOnFutureThatHasAlreadyFailed() {
        app.run(context -> {
            Notes notes = context.getBean(Notes.class);
            CompletableFuture<Object> cancelled = new CompletableFuture<>();
            cancelled.cancel(true);
            assertThat(notes.write("cancelled", () -> cancelled)).isSameAs(cancelled);
            notes.write("failed", () -> CompletableFuture.failedFuture(new IOException()));
            notes.write("failed stage", () -> CompletableFuture.failedStage(new IOException()));
            notes.write("pending", CompletableFuture::new);
            assertThat(TransactionSynchronizationManager.isActualTransactionActive())
                    .isFalse();
            assertThat(Database.notes(context)).containsExactly("pending");
        });
    }

    @Test
    void runsOnSpringsMachinery() {
        app.run(context -> {
            Notes notes = context.getBean(Notes.class);
            assertThatThrownBy(() -> notes.springs(() -> notes.write("joined", () -> {
                        notes.writeApart("apart");
                        context.publishEvent("lost");
                        return null;
                    })))
                    .hasMessage("outer");
            notes.write("marked", () -> {
                TransactionAspectSupport.currentTransactionStatus().setRollbackOnly();
                return null;
            });
            notes.write("kept", () -> {
                context.publishEvent("committed");
                return null;
            });
            assertThat(Database.notes(context)).containsExactly("apart", "kept");
            assertThat(context.getBean(Listener.class).heard).containsExactly("committed");
            assertThat(notes.settings()).containsExactly(true, java.sql.Connection.TRANSACTION_SERIALIZABLE, true);
        });
    }

    @Test
    void timeIncludesSlowCommit() {
        MockClock clock = new MockClock();
        MeterRegistry meters = new SimpleMeterRegistry(SimpleConfig.DEFAULT, clock);
        app.withBean(MeterRegistry.class, () -> meters)
                .run(context -> context.getBean(Notes.class).write("slow", () -> {
                    TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                        @Override
                        public void beforeCommit(boolean readOnly) {
                            clock.add(Duration.ofSeconds(3));
                        }
                    });
                    return null;
                }));
        assertThat(meters.get("method.timed").timer().totalTime(TimeUnit.SECONDS))
                .isEqualTo(3);
    }

    @Test
    void methodsExceptionSurvivesFailedRollback() {
        app.run(context -> {
            IOException failure = new IOException("of the method");
            assertThatThrownBy(() -> context.getBean(Notes.class).write("x", () -> {
                        DataSourceUtils.getConnection(context.getBean(DataSource.class))
                                .close();
                        throw failure;
                    }))
                    .isSameAs(failure);
            assertThat(failure.getSuppressed()).singleElement().isInstanceOf(TransactionSystemException.class);
        });
    }

    @Test
    void managerMustBeThereAndBeClear() {
        PlatformTransactionManager one = new DataSourceTransactionManager(new SimpleDriverDataSource());
        PlatformTransactionManager other = new DataSourceTransactionManager(new SimpleDriverDataSource());
        assertThat(failureOf(app(Notes.class)
                        .withBean(JdbcTemplate.class, () -> new JdbcTemplate(new SimpleDriverDataSource()))))
                .contains("@Transacted on Notes.write", "no transaction manager", "Add a database starter");
        assertThat(refusalOf(Transacted.class, Map.of(), one, other)).contains("several transaction managers");
        assertThat(refusalOf(Transacted.class, Map.of("value", "ledger"), one))
                .contains("no transaction manager 'ledger'");
        assertThat(refusalOf(Transacted.class, Map.of("timeout", -2), one)).contains("timeout is -2");
    }
}
