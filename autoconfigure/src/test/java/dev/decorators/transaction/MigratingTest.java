package dev.decorators.transaction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.springframework.transaction.support.TransactionSynchronizationManager.isActualTransactionActive;

import dev.decorators.support.Database;
import dev.decorators.support.WithApp;
import jakarta.transaction.Transactional.TxType;
import java.lang.reflect.Method;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.NoSuchBeanDefinitionException;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Primary;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.context.TestContextManager;
import org.springframework.test.context.transaction.TestTransaction;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.CallbackPreferringPlatformTransactionManager;
import org.springframework.transaction.support.TransactionCallback;
import org.springframework.transaction.support.TransactionTemplate;
import reactor.core.publisher.Mono;

/** The differences from {@code @Transactional} that are not scenarios of the differential suite. */
class MigratingTest extends WithApp {

    static class SpringsOdd {
        @Transactional
        private boolean hidden() {
            return isActualTransactionActive();
        }

        public boolean callHidden() {
            return hidden();
        }

        @Transactional
        public Mono<Boolean> reactive() {
            return Mono.fromSupplier(() -> isActualTransactionActive());
        }

        @Transactional("missing")
        public void misnamed() {}
    }

    static class Hidden {
        @Transacted
        private void write() {}
    }

    static class Reactive {
        @Transacted
        public Mono<Void> write() {
            return Mono.empty();
        }
    }

    static class Misnamed {
        @Transacted("missing")
        public void write() {}
    }

    @Test
    void springsStartsAndGivesNoTransaction() {
        app(Database.class, SpringsOdd.class).run(context -> {
            SpringsOdd bean = context.getBean(SpringsOdd.class);
            assertThat(bean.callHidden()).isFalse();
            assertThat(bean.reactive().block()).isFalse();
            assertThatThrownBy(bean::misnamed).isInstanceOf(NoSuchBeanDefinitionException.class);
        });
    }

    @Test
    void oursStopsTheStart() {
        assertThat(failureOf(app(Database.class, Hidden.class, Reactive.class, Misnamed.class)))
                .contains("Hidden.write", "private")
                .contains("Reactive.write", "no transaction manager of type ReactiveTransactionManager")
                .contains("Misnamed.write", "no transaction manager 'missing'");
    }

    static class Both {
        @Autowired
        JdbcTemplate jdbc;

        @jakarta.transaction.Transactional(value = TxType.REQUIRES_NEW, dontRollbackOn = IllegalStateException.class)
        public void jakartas() {
            writeAndFail("jakartas");
        }

        @Transacted(propagation = Propagation.REQUIRES_NEW, noRollbackFor = IllegalStateException.class)
        public void ours() {
            writeAndFail("ours");
        }

        private void writeAndFail(String text) {
            jdbc.update("insert into note values (?)", text);
            throw new IllegalStateException();
        }
    }

    @Test
    void jakartasAttributesHaveCounterparts() {
        app(Database.class, Both.class).run(context -> {
            Both both = context.getBean(Both.class);
            new TransactionTemplate(context.getBean(PlatformTransactionManager.class)).executeWithoutResult(caller -> {
                assertThatThrownBy(both::jakartas).isInstanceOf(IllegalStateException.class);
                assertThatThrownBy(both::ours).isInstanceOf(IllegalStateException.class);
                caller.setRollbackOnly();
            });
            assertThat(Database.takeNotes(context)).containsExactly("jakartas", "ours");
        });
    }

    @Primary
    static class CallingBack extends DataSourceTransactionManager
            implements CallbackPreferringPlatformTransactionManager {
        private static final long serialVersionUID = 1L;

        CallingBack(DataSource source) {
            super(source);
        }

        @Override
        public <T> T execute(TransactionDefinition definition, TransactionCallback<T> callback) {
            return new TransactionTemplate(new DataSourceTransactionManager(getDataSource()), definition)
                    .execute(callback);
        }
    }

    static class Futures {
        @Autowired
        JdbcTemplate jdbc;

        @Transactional
        public Future<?> springs() {
            return writeAndFail("springs");
        }

        @Transacted
        public Future<?> ours() {
            return writeAndFail("ours");
        }

        private Future<?> writeAndFail(String text) {
            jdbc.update("insert into note values (?)", text);
            return CompletableFuture.failedFuture(new IllegalStateException());
        }
    }

    @Test
    void failedFutureRollsBackEvenWithManagerThatPrefersCallbacks() {
        app(Database.class, CallingBack.class, Futures.class).run(context -> {
            assertThat(context.getBean(Futures.class).springs()).isDone();
            assertThat(context.getBean(Futures.class).ours()).isDone();
            assertThat(Database.notes(context)).containsExactly("springs");
        });
    }

    @ContextConfiguration(classes = Database.class)
    @DirtiesContext
    static class Sample {
        @Transactional
        void springs() {}

        @Transacted
        void ours() {}
    }

    @Test
    void onlySpringsGivesTestMethodsATransaction() throws Exception {
        TestContextManager framework = new TestContextManager(Sample.class);
        Sample sample = new Sample();
        for (String name : List.of("springs", "ours")) {
            Method method = Sample.class.getDeclaredMethod(name);
            framework.beforeTestMethod(sample, method);
            boolean active = TestTransaction.isActive();
            framework.afterTestMethod(sample, method, null);
            assertThat(active).as(name).isEqualTo(name.equals("springs"));
        }
        framework.afterTestClass();
    }
}
