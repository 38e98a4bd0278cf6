package dev.decorators.differential;

import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.transaction.interceptor.TransactionAspectSupport.currentTransactionStatus;
import static org.springframework.transaction.support.TransactionSynchronizationManager.isActualTransactionActive;

import dev.decorators.support.Database;
import dev.decorators.support.Trail;
import dev.decorators.transaction.Transacted;
import jakarta.annotation.PostConstruct;
import jakarta.validation.constraints.NotNull;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.springframework.aop.Advisor;
import org.springframework.aop.MethodBeforeAdvice;
import org.springframework.aop.support.NameMatchMethodPointcutAdvisor;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.resilience.annotation.EnableResilientMethods;
import org.springframework.resilience.annotation.Retryable;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.security.access.prepost.PostAuthorize;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.transaction.annotation.EnableTransactionManagement;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.validation.annotation.Validated;
import org.springframework.validation.beanvalidation.MethodValidationPostProcessor;

/** What the transaction surrounds, and what surrounds it. */
class TransactionAdviceTest extends TransactionScenarios {

    @TestFactory
    Stream<DynamicTest> inSpringsDefaultOrder() {
        return compare(Advised.class);
    }

    @TestFactory
    Stream<DynamicTest> withTransactionsOrderedFirst() {
        return compare(Reordered.class);
    }

    @Test
    void commitBeforeRefusalIsReportedWhereSpringsWouldRollBack() {
        app(Reordered.class, Secured.class, Guarded.class)
                .run(context -> assertThat(String.join("", logs.warnings()))
                        .contains("Guarded.write", "commits before @PostAuthorize", "Use @Transactional")
                        .doesNotContain("Guarded.read"));
    }

    @Test
    void commitBeforeRefusalIsNotReportedWhereSpringsWouldCommitToo() {
        app(Database.class, Secured.class, Guarded.class).run(context -> {
            assertThat(context).hasNotFailed();
            assertThat(logs.warnings()).isEmpty();
        });
    }

    @Configuration(proxyBeanMethods = false)
    @EnableMethodSecurity
    static class Secured {}

    static class Guarded {
        @PostAuthorize("returnObject")
        @Transacted
        public boolean write() {
            return false;
        }

        @PostAuthorize("returnObject")
        @Transacted(readOnly = true)
        public boolean read() {
            return false;
        }
    }

    @Validated
    static class Notes {
        @Autowired
        JdbcTemplate jdbc;

        @Transacted
        public @NotNull Object validated(String text) throws Exception {
            return write(text, nothing());
        }

        @Retryable(maxRetries = 1, delay = 0)
        @Transacted
        public Object retried(String text, Callable<?> then) throws Exception {
            return write(text, then);
        }

        @Async
        @Transacted
        public CompletableFuture<Object> later(String text, Callable<?> then) throws Exception {
            return CompletableFuture.completedFuture(write(text, then));
        }

        @Transacted
        public Object plain(String text, Callable<?> then) throws Exception {
            return write(text, then);
        }

        @Transactional
        public boolean springs() {
            return currentTransactionStatus().isNewTransaction();
        }

        private Object write(String text, Callable<?> then) throws Exception {
            jdbc.update("insert into note values (?)", text);
            return then.call();
        }
    }

    static class Audited {
        @Transacted
        public void routed() {}
    }

    /** As an aspect that picks a data source, which has to come before the transaction. The build would weave one. */
    static class Routing {
        @Bean
        static Advisor route(Trail trail) {
            NameMatchMethodPointcutAdvisor advisor = new NameMatchMethodPointcutAdvisor((MethodBeforeAdvice)
                    (method, arguments, target) -> trail.add(isActualTransactionActive() ? "inside" : "outside"));
            advisor.setMappedName("routed");
            advisor.setOrder(1);
            return advisor;
        }
    }

    static class Early {
        @Autowired
        Notes notes;

        String outcome;

        @PostConstruct
        void start() {
            outcome = attempt(() -> notes.plain("early", failing())) + " " + notes.springs();
        }
    }

    @Configuration(proxyBeanMethods = false)
    @EnableAsync
    @EnableResilientMethods
    static class Advising {
        @Bean
        static MethodValidationPostProcessor validation() {
            return new MethodValidationPostProcessor();
        }

        @Bean
        static SimpleAsyncTaskExecutor taskExecutor() {
            return new SimpleAsyncTaskExecutor();
        }
    }

    @Import({Advising.class, Database.class, Notes.class, Audited.class, Routing.class, Early.class})
    static class Advised implements Script {
        @Autowired
        Notes notes;

        @Autowired
        ApplicationContext context;

        @Override
        public List<String> takeRows() {
            return Database.takeNotes(context);
        }

        @Sees("ConstraintViolationException []")
        Object invalidResultRollsBack() throws Exception {
            return notes.validated("a");
        }

        @Sees("second [a]")
        Object eachAttemptHasItsOwnTransaction() throws Exception {
            AtomicInteger attempts = new AtomicInteger();
            return notes.retried(
                    "a", () -> attempts.incrementAndGet() == 1 ? failing().call() : "second");
        }

        @Sees("ExecutionException []")
        Object asyncWorkRollsBackOnItsOwnThread() throws Exception {
            return notes.later("a", failing()).get(1, MINUTES);
        }

        @Sees("IllegalStateException [b]")
        Object asyncWorkDoesNotJoinItsCaller() throws Exception {
            return notes.plain("a", () -> {
                notes.later("b", nothing()).get(1, MINUTES);
                return failing().call();
            });
        }

        @Sees("ok [outside]")
        void orderedAspectComesFirst() {
            context.getBean(Audited.class).routed();
        }

        @Sees("IllegalStateException true []")
        Object callWhileTheApplicationStartsHasItsTransaction() {
            return context.getBean(Early.class).outcome;
        }

        /** An agent also weaves the aspects of spring-aspects, which JPA's starter brings. */
        @Sees("true []")
        Object springsOwnAnnotationKeepsItsStatus() {
            return notes.springs();
        }
    }

    @Configuration(proxyBeanMethods = false)
    @EnableTransactionManagement(order = 0)
    static class TransactionsFirst {
        @Bean
        static DataSourceTransactionManager transactionManager() {
            return new DataSourceTransactionManager(new DriverManagerDataSource("jdbc:h2:mem:"));
        }
    }

    @Import({TransactionsFirst.class, Audited.class, Routing.class})
    static class Reordered implements Script {
        @Autowired
        Audited audited;

        @Override
        public List<String> takeRows() {
            return List.of();
        }

        @Sees(value = "ok [inside]", ours = "ok [outside]")
        void aspectOrderedAfterSpringsTransactions() {
            audited.routed();
        }
    }
}
