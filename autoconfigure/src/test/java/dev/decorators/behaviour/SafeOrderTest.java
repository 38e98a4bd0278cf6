package dev.decorators.behaviour;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.decorators.Advice;
import dev.decorators.DecoratedBy;
import dev.decorators.DecoratedMethod;
import dev.decorators.Decorator;
import dev.decorators.Invoker;
import dev.decorators.support.Database;
import dev.decorators.support.Door;
import dev.decorators.support.InEveryMode;
import dev.decorators.support.Mark;
import dev.decorators.support.Mode;
import dev.decorators.support.Trail;
import dev.decorators.support.WithApp;
import dev.decorators.transaction.Transacted;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.springframework.aop.interceptor.SimpleTraceInterceptor;
import org.springframework.aop.support.NameMatchMethodPointcutAdvisor;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.CacheEvict;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.concurrent.ConcurrentMapCacheManager;
import org.springframework.cache.interceptor.SimpleKey;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabaseBuilder;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabaseType;
import org.springframework.resilience.annotation.EnableResilientMethods;
import org.springframework.resilience.annotation.Retryable;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.transaction.TransactionExecution;
import org.springframework.transaction.TransactionExecutionListener;
import org.springframework.transaction.annotation.EnableTransactionManagement;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.interceptor.TransactionAspectSupport;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.validation.annotation.Validated;
import org.springframework.validation.beanvalidation.MethodValidationPostProcessor;

/** Decorators among Spring's own advice. */
class SafeOrderTest extends InEveryMode {

    public interface Notes {
        default void write() {}

        default int count() {
            return -1;
        }
    }

    @Configuration(proxyBeanMethods = false)
    @EnableCaching
    static class Caching {
        @Bean
        CacheManager cacheManager() {
            return new ConcurrentMapCacheManager();
        }
    }

    static class Cached implements Notes {
        @Autowired
        JdbcTemplate jdbc;

        @Autowired
        BeanFactory beans;

        @Override
        @CacheEvict(cacheNames = "count", allEntries = true)
        @Transacted
        public void write() {
            jdbc.update("insert into note values ('a')");
            TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                @Override
                public void beforeCommit(boolean readOnly) {
                    CompletableFuture.runAsync(() -> beans.getBean(Notes.class).count())
                            .join();
                }
            });
        }

        @Override
        @Mark("outer")
        @Look
        @Transacted
        @Mark("outer")
        @Cacheable("count")
        public int count() {
            return jdbc.queryForObject("select count(*) from note", Integer.class);
        }
    }

    /** Leaves the advice that it is told about on the trail, at each call. */
    @Retention(RetentionPolicy.RUNTIME)
    @DecoratedBy(Look.Impl.class)
    @interface Look {
        record Impl(Trail trail) implements Decorator<Look> {
            @Override
            public Invoker decorate(Look annotation, DecoratedMethod method, Invoker next) {
                String seen = method.outerAdvice().stream().map(Advice::name).toList() + " look "
                        + method.innerAdvice().stream().map(Advice::name).toList();
                return call -> {
                    trail.add(seen);
                    return next.invoke(call);
                };
            }
        }
    }

    /** A user's decorator that is only safe outside a transaction. */
    @Retention(RetentionPolicy.RUNTIME)
    @DecoratedBy(value = Swallow.Impl.class, outside = Advice.Kind.TRANSACTION)
    @interface Swallow {
        class Impl implements Decorator<Swallow> {
            @Override
            public Invoker decorate(Swallow annotation, DecoratedMethod method, Invoker next) {
                return method.outcome().recover(next, failure -> null);
            }
        }
    }

    private ApplicationContextRunner strict(Class<?>... beans) {
        return app(beans).withPropertyValues("decorators.misuse=fail");
    }

    @Test
    void evictionFollowsTheCommit() {
        strict(Database.class, Caching.class, Cached.class).run(context -> {
            context.getBean(Notes.class).write();
            assertThat(context.getBean(Notes.class).count()).isEqualTo(1);
        });
    }

    @Test
    void cacheHitBeginsNoTransactionAndOuterDecoratorsStayWhereTheyWere() {
        strict(Database.class, Caching.class, Cached.class).run(context -> {
            AtomicInteger begun = new AtomicInteger();
            context.getBean(DataSourceTransactionManager.class).addListener(new TransactionExecutionListener() {
                @Override
                public void beforeBegin(TransactionExecution transaction) {
                    begun.incrementAndGet();
                }
            });
            Notes notes = context.getBean(Notes.class);
            notes.count();
            assertThat(Trail.of(context).take())
                    .containsExactly(
                            "outer", "outer", mode == Mode.WEAVING ? "[caching] look []" : "[] look [caching]");
            notes.count();
            assertThat(begun).hasValue(1);
            assertThat(Trail.of(context).take()).hasSize(mode == Mode.WEAVING ? 0 : 3);
        });
    }

    static class Half implements Notes {
        @Autowired
        JdbcTemplate jdbc;

        @Override
        @Door
        @Swallow
        @Mark
        @Transactional
        public void write() {
            jdbc.update("insert into note values ('half')");
            throw new IllegalStateException();
        }
    }

    @Test
    void decoratorThatNamesTransactionsIsOutsideThemAndEachRunsOnce() {
        strict(Database.class, Half.class).run(context -> {
            context.getBean(Notes.class).write();
            assertThat(Database.notes(context)).isEmpty();
            assertThat(Trail.of(context).take()).containsExactly("door", "mark");
        });
    }

    @Configuration(proxyBeanMethods = false)
    @EnableTransactionManagement(order = 0)
    static class TransactionsFirst {
        @Bean
        DataSource dataSource() {
            return new EmbeddedDatabaseBuilder()
                    .setType(EmbeddedDatabaseType.H2)
                    .generateUniqueName(true)
                    .build();
        }

        @Bean
        JdbcTemplate jdbc(DataSource dataSource) {
            JdbcTemplate jdbc = new JdbcTemplate(dataSource);
            jdbc.execute("create table note(text varchar(100))");
            return jdbc;
        }

        @Bean
        DataSourceTransactionManager transactionManager(DataSource dataSource) {
            return new DataSourceTransactionManager(dataSource);
        }
    }

    @Test
    void orderThatTheApplicationGaveSpringIsReportedAndItsCureWorks() {
        assertThat(WithApp.failureOf(strict(TransactionsFirst.class, Half.class)))
                .contains(
                        "@Swallow on Half.write is only safe outside the transaction advice",
                        "the order 0",
                        "decorators.order below");
        strict(TransactionsFirst.class, Half.class)
                .withPropertyValues("decorators.order=-1")
                .run(context -> {
                    context.getBean(Notes.class).write();
                    assertThat(Database.notes(context)).isEmpty();
                });
    }

    @Lazy
    static class LazyHalf extends Half {}

    @Test
    void unsafeOrderOfLazyBeanIsReportedAtTheStart() {
        assertThat(WithApp.failureOf(strict(TransactionsFirst.class, LazyHalf.class)))
                .contains("@Swallow on LazyHalf.write is only safe");
    }

    @Test
    void orderThatTheApplicationGaveDecoratorsIsNotOverridden() {
        ApplicationContextRunner app =
                strict(Database.class, Caching.class, Cached.class).withPropertyValues("decorators.order=5");
        if (mode == Mode.WEAVING) {
            app.run(context -> assertThat(context).hasNotFailed());
        } else {
            assertThat(WithApp.failureOf(app))
                    .contains(
                            "@Transacted on Cached.write is only safe inside the caching advice",
                            "decorators.order puts it there");
        }
    }

    @Configuration(proxyBeanMethods = false)
    @EnableAsync
    @EnableResilientMethods
    @EnableMethodSecurity
    static class Everything {
        @Bean
        static MethodValidationPostProcessor validation() {
            return new MethodValidationPostProcessor();
        }
    }

    static class Early extends NameMatchMethodPointcutAdvisor {
        Early() {
            super(new SimpleTraceInterceptor());
            setMappedName("write");
            setOrder(0);
        }
    }

    @Validated
    static class Crowded implements Notes {
        @Override
        @Look
        @Retryable
        @PreAuthorize("permitAll()")
        @Transactional
        @Scheduled(cron = "-")
        public void write() {}

        @Override
        @Look
        public int count() {
            return 0;
        }
    }

    @Test
    void decoratorIsToldOfAllOtherAdviceOnItsMethod() {
        strict(Database.class, Everything.class, Crowded.class)
                .withBean(Early.class, Early::new, definition -> definition.setRole(BeanDefinition.ROLE_INFRASTRUCTURE))
                .run(context -> {
                    context.getBean(Notes.class).write();
                    context.getBean(Notes.class).count();
                    assertThat(Trail.of(context).take())
                            .isEqualTo(
                                    mode == Mode.WEAVING
                                            ? List.of(
                                                    "[scheduling, retry, SimpleTraceInterceptor, security, transaction, validation] look []",
                                                    "[validation] look []")
                                            : List.of(
                                                    "[scheduling, retry, SimpleTraceInterceptor, security] look [transaction, validation]",
                                                    "[] look [validation]"));
                });
    }

    static class First implements Notes {
        @Autowired
        Second second;

        @Override
        @Door("shut")
        @Cacheable("count")
        public int count() {
            return 1;
        }
    }

    static class Second {
        Throwable refusal;

        @Autowired
        void meet(Notes first, CacheManager caches) {
            caches.getCache("count").put(SimpleKey.EMPTY, 7);
            refusal = catchThrowable(first::count);
        }
    }

    @Test
    void guardIsFirstOnBeanThatIsHandedOutUnfinished() {
        app(Caching.class, First.class, Second.class)
                .withAllowCircularReferences(true)
                .run(context -> {
                    assertThat(context.getBean(Second.class).refusal).hasMessage("shut");
                    assertThatThrownBy(context.getBean(Notes.class)::count).hasMessage("shut");
                });
    }

    static class Status implements Notes {
        @Autowired
        JdbcTemplate jdbc;

        @Override
        @Transactional
        public void write() {
            jdbc.update("insert into note values ('undone')");
            TransactionAspectSupport.currentTransactionStatus().setRollbackOnly();
        }
    }

    static class Elsewhere {
        @Async("named")
        public CompletableFuture<String> thread() {
            return CompletableFuture.completedFuture(Thread.currentThread().getName());
        }
    }

    @Test
    void springsOwnAnnotationsWorkAsWithoutTheAgent() {
        appWithAnyWoven(Database.class, Everything.class, Status.class, Elsewhere.class)
                .withBean("named", Executor.class, () -> new SimpleAsyncTaskExecutor("named-"))
                .run(context -> {
                    context.getBean(Notes.class).write();
                    assertThat(Database.notes(context)).isEmpty();
                    assertThat(context.getBean(Elsewhere.class).thread().join()).isEqualTo("named-1");
                });
    }
}
