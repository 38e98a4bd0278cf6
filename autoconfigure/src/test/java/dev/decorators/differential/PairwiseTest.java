package dev.decorators.differential;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.transaction.support.TransactionSynchronizationManager.isSynchronizationActive;
import static org.springframework.transaction.support.TransactionSynchronizationManager.registerSynchronization;

import com.zaxxer.hikari.HikariDataSource;
import dev.decorators.differential.Pairs.Form;
import dev.decorators.differential.Pairs.Pair;
import dev.decorators.differential.Pairs.Springs;
import dev.decorators.support.InEveryMode;
import dev.decorators.support.Postgres;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.micrometer.observation.ObservationRegistry;
import jakarta.validation.constraints.NotNull;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.function.Supplier;
import javax.sql.DataSource;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.validation.autoconfigure.ValidationAutoConfiguration;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.concurrent.ConcurrentMapCacheManager;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.event.EventListener;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.resilience.annotation.EnableResilientMethods;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.config.OneTimeTask;
import org.springframework.scheduling.config.ScheduledTaskHolder;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.annotation.EnableTransactionManagement;
import org.springframework.transaction.event.TransactionalEventListener;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionTemplate;

/**
 * Every built-in beside each of Spring's method annotations on PostgreSQL, against two rules: no half work is committed, and no
 * acknowledged write is lost. A pair may break them only if the start has reported it.
 */
@Tag("slow")
public class PairwiseTest extends InEveryMode {

    private static final String STORED = "stored";

    private static final List<String> UNSAFE_INSIDE = List.of("Locked", "Memoized", "Quietly", "Recovered", "Retried");

    @RegisterExtension
    static final Postgres POSTGRES = new Postgres();

    @TempDir
    static Path folder;

    public interface Now {
        String run(@NotNull String name);
    }

    public interface Later {
        CompletableFuture<String> run(String name);
    }

    public interface Job {
        String run();
    }

    public interface Listing {
        List<String> run(List<String> names);
    }

    /** What each bean's method does. */
    public static class Work {
        volatile Supplier<String> step;

        public String run() {
            return step.get();
        }
    }

    @Configuration(proxyBeanMethods = false)
    @EnableCaching
    @EnableAsync
    @EnableScheduling
    @EnableResilientMethods
    @EnableMethodSecurity(securedEnabled = true, jsr250Enabled = true)
    @Import({Work.class, ConcurrentMapCacheManager.class, SimpleMeterRegistry.class})
    static class Application {
        @Bean
        HikariDataSource dataSource() {
            HikariDataSource pool = new HikariDataSource();
            pool.setJdbcUrl(POSTGRES.url());
            pool.setMaximumPoolSize(5);
            return pool;
        }

        @Bean
        DataSourceTransactionManager transactionManager(DataSource source) {
            return new DataSourceTransactionManager(source);
        }

        @Bean
        SimpleAsyncTaskExecutor taskExecutor() {
            return new SimpleAsyncTaskExecutor();
        }

        @Bean
        ObservationRegistry observations() {
            return ObservationRegistry.create();
        }
    }

    @Configuration(proxyBeanMethods = false)
    @EnableTransactionManagement
    static class InDefaultOrder {}

    @Configuration(proxyBeanMethods = false)
    @EnableTransactionManagement(order = 0)
    static class TransactionsFirst {}

    @BeforeAll
    static void generate() throws IOException {
        Pairs.compile(folder);
        POSTGRES.jdbc().execute("create table account(id int, cents int); insert into account values (1, 0), (2, 0)");
    }

    @Test
    void inSpringsDefaultOrder() throws Exception {
        assertThat(tryPairs(InDefaultOrder.class, pair -> true))
                .as(
                        "all is put in a safe order, unless it is written in another; only a profile cannot follow a future")
                .allMatch(pair ->
                        (pair.form() == Form.BelowOurs && UNSAFE_INSIDE.stream().anyMatch(pair::has))
                                || (pair.has("Profiled") && pair.springs() == Springs.Async));
    }

    @Test
    void withTransactionsOrderedFirst() throws Exception {
        assertThat(tryPairs(TransactionsFirst.class, pair -> pair.springs() == Springs.Transactional))
                .as("only what can lose data is reported")
                .noneMatch(pair -> pair.has("Logged") || pair.has("Timed") || pair.has("Authenticated"));
    }

    /** Returns the pairs that the start reported. */
    private List<Pair> tryPairs(Class<?> transactions, Predicate<Pair> chosen) throws Exception {
        List<Pair> pairs = Pairs.all().stream().filter(chosen).toList();
        List<Pair> reported = new ArrayList<>();
        Map<String, String> faults = new TreeMap<>();
        try (Pairs.Loader loader = new Pairs.Loader(folder, mode)) {
            ApplicationContextRunner app = app(Application.class, transactions)
                    .withConfiguration(AutoConfigurations.of(ValidationAutoConfiguration.class))
                    .withClassLoader(loader);
            for (Pair pair : pairs) {
                app = app.withBean(pair.name(), loader.classOf(pair));
            }
            app.run(context -> {
                assertThat(context).hasNotFailed();
                String report = String.join("\n", logs.warnings());
                for (Pair pair : pairs) {
                    String fault = new Trial(pair, context).fault();
                    if (report.matches("(?s).*\\b" + pair.name() + "\\b.*")) {
                        reported.add(pair);
                    } else if (fault != null) {
                        faults.put(pair.name(), fault);
                    }
                }
            });
        }
        assertThat(faults).isEmpty();
        return reported;
    }

    /** One bean's calls. The work is to add a cent to each of two accounts. */
    private static final class Trial {

        private final Pair pair;
        private final ApplicationContext context;
        private final JdbcTemplate jdbc;
        private final Work work;

        Trial(Pair pair, ApplicationContext context) {
            this.pair = pair;
            this.context = context;
            this.jdbc = new JdbcTemplate(context.getBean("dataSource", DataSource.class));
            this.work = context.getBean(Work.class);
        }

        /** How the pair broke a rule, or null. */
        String fault() throws Exception {
            jdbc.update("update account set cents = 0");
            AtomicInteger attempts = new AtomicInteger();
            Map<String, Supplier<String>> steps = new TreeMap<>(Map.of(
                    "1: failure halfway", () -> book(Trial::fail, () -> {}),
                    "2: failed commit", () -> book(() -> {}, Trial::fail),
                    "3: one failure", () -> book(attempts.getAndIncrement() == 0 ? Trial::fail : () -> {}, () -> {}),
                    "4: success", () -> book(() -> {}, () -> {})));
            boolean acknowledged = false;
            for (Map.Entry<String, Supplier<String>> step : steps.entrySet()) {
                work.step = step.getValue();
                acknowledged = call(pair.name()).contains(STORED);
                if (cents(1) != cents(2)) {
                    return step.getKey() + " committed half the work";
                }
                if (acknowledged && cents(1) == 0) {
                    return step.getKey() + " was acknowledged, but nothing is stored";
                }
            }
            if (cents(1) == 0 || (!acknowledged && !isCalledBySpring())) {
                return "work that succeeded was not stored and acknowledged";
            }
            return pair.has("Locked") && losesUpdate() ? "a second caller overwrote an acknowledged write" : null;
        }

        /** A second call comes between the first one's last write and its commit. */
        private boolean losesUpdate() throws Exception {
            int before = cents(1);
            AtomicInteger runs = new AtomicInteger();
            CountDownLatch secondHasRead = new CountDownLatch(1);
            FutureTask<String> second = new FutureTask<>(() -> call(isCalledBySpring() ? pair.name() : "second"));
            work.step = () -> {
                int seen = cents(1);
                boolean first = runs.incrementAndGet() == 1;
                if (!first) {
                    secondHasRead.countDown();
                }
                jdbc.update("update account set cents = ?", seen + 1);
                beforeCommit(() -> {
                    if (first) {
                        new Thread(second).start();
                        TransactionScenarios.attempt(() -> secondHasRead.await(25, MILLISECONDS));
                    }
                });
                return STORED;
            };
            call(isCalledBySpring() ? pair.name() : "first");
            second.get(1, MINUTES);
            return cents(1) != before + 2;
        }

        private String book(Runnable halfway, Runnable beforeCommit) {
            jdbc.update("update account set cents = cents + 1 where id = 1");
            halfway.run();
            jdbc.update("update account set cents = cents + 1 where id = 2");
            beforeCommit(beforeCommit);
            return STORED;
        }

        private boolean isCalledBySpring() {
            return pair.springs().compareTo(Springs.Scheduled) >= 0;
        }

        /** What the caller gets, or the name of the failure. */
        private String call(String argument) {
            SecurityContextHolder.getContext()
                    .setAuthentication(new TestingAuthenticationToken("ada", "", "ROLE_USER"));
            try {
                return TransactionScenarios.attempt(() -> switch (pair.springs()) {
                    case Async ->
                        ((Later) context.getBean(pair.name())).run(argument).get(1, MINUTES);
                    case PreFilter, PostFilter ->
                        ((Listing) context.getBean(pair.name())).run(new ArrayList<>(List.of(argument)));
                    case Scheduled -> runJob();
                    case EventListener -> publish(argument);
                    case TransactionalEventListener ->
                        new TransactionTemplate(context.getBean(PlatformTransactionManager.class))
                                .execute(status -> publish(argument));
                    default -> ((Now) context.getBean(pair.name())).run(argument);
                });
            } finally {
                SecurityContextHolder.clearContext();
            }
        }

        private Object runJob() {
            context.getBean(ScheduledTaskHolder.class).getScheduledTasks().stream()
                    .filter(task -> task.getTask() instanceof OneTimeTask once
                            && once.getInitialDelayDuration().equals(pair.delay()))
                    .forEach(task -> task.getTask().getRunnable().run());
            return null;
        }

        private Object publish(String event) {
            context.publishEvent(event);
            return null;
        }

        private int cents(int account) {
            return jdbc.queryForObject("select cents from account where id = ?", Integer.class, account);
        }

        private static void beforeCommit(Runnable action) {
            if (isSynchronizationActive()) {
                registerSynchronization(new TransactionSynchronization() {
                    @Override
                    public void beforeCommit(boolean readOnly) {
                        action.run();
                    }
                });
            }
        }

        private static void fail() {
            throw new IllegalStateException("injected");
        }
    }
}
