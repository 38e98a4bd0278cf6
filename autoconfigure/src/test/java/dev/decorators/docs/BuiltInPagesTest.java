package dev.decorators.docs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.decorators.cache.Memoized;
import dev.decorators.cache.Memos;
import dev.decorators.concurrency.Locked;
import dev.decorators.console.Color;
import dev.decorators.console.Colorize;
import dev.decorators.logging.Logged;
import dev.decorators.logging.Quietly;
import dev.decorators.metrics.Profiled;
import dev.decorators.metrics.Timed;
import dev.decorators.security.Authenticated;
import dev.decorators.security.Caller;
import dev.decorators.security.CallerSource;
import dev.decorators.security.ForbiddenException;
import dev.decorators.support.Database;
import dev.decorators.support.Threads;
import dev.decorators.support.WithApp;
import dev.decorators.transaction.Transacted;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.annotation.Bean;
import org.springframework.jdbc.core.JdbcTemplate;

/** The examples of the README and of the pages on the built-in decorators. */
class BuiltInPagesTest extends WithApp {
    static class Callers {
        // example: caller-source
        @Bean
        CallerSource callers() {
            return () -> new Caller("nightly-import", Set.of("WAITER"));
        }
        // end
    }

    static class Bistro {
        private final JdbcTemplate jdbc;
        private final Map<Long, Long> balances = new ConcurrentHashMap<>();

        Bistro(JdbcTemplate jdbc) {
            this.jdbc = jdbc;
        }

        // example: transacted
        @Transacted
        public void note(String text, Path copy) throws IOException {
            jdbc.update("insert into note values (?)", text);
            Files.writeString(copy, text);
        }
        // end

        // example: authenticated
        @Authenticated(roles = {"MANAGER", "OWNER"})
        public void clearNotes() {
            jdbc.update("delete from note");
        }
        // end

        // example: logged
        @Logged
        public boolean login(String user, String password) {
            return !password.isEmpty();
        }
        // end

        // example: quietly
        @Quietly(IOException.class)
        public List<String> specials(Path board) throws IOException {
            return Files.readAllLines(board);
        }
        // end

        // example: timed
        @Timed(logAbove = "250ms", percentiles = 0.99)
        public int countWords(String text) {
            return text.split("\\s+").length;
        }
        // end

        // example: profiled
        @Profiled
        public String banner(int width) {
            return "*".repeat(width);
        }
        // end

        // example: colorize
        @Colorize(success = Color.CYAN)
        public String oven() {
            return "SUCCESS: hot";
        }
        // end

        // example: memoized
        @Memoized(ttl = "10m")
        public List<String> notesLike(String pattern) {
            return jdbc.queryForList("select text from note where text like ?", String.class, pattern);
        }
        // end

        // example: locked
        @Locked(key = "#account", timeout = "2s")
        public long deposit(long account, long cents) {
            long balance = balances.getOrDefault(account, 0L) + cents;
            balances.put(account, balance);
            return balance;
        }
        // end
    }

    private final ApplicationContextRunner app = app(
                    Bistro.class, OrderService.class, Callers.class, Database.class, SimpleMeterRegistry.class)
            .withPropertyValues("spring.output.ansi.enabled=always", "decorators.misuse=fail");

    @Test
    void readmeExampleLogsAndTimes() {
        app.run(context -> {
            context.getBean(OrderService.class).place("Risotto", "4242");

            assertThat(logs.of(OrderService.class))
                    .containsExactly("place(dish=\"Risotto\", card=***) -> \"Risotto is on its way\"");
            assertThat(context.getBean(MeterRegistry.class)
                            .get("method.timed")
                            .tag("method", "place")
                            .timer()
                            .count())
                    .isOne();
        });
    }

    @Test
    void essentialsDoWhatTheirPagesSay(@TempDir Path folder) {
        app.run(context -> {
            Bistro bistro = context.getBean(Bistro.class);
            assertThatThrownBy(() -> bistro.note("lost", folder)).isInstanceOf(IOException.class);
            assertThat(Database.notes(context)).isEmpty();
            assertThatThrownBy(bistro::clearNotes).isInstanceOf(ForbiddenException.class);
            assertThat(bistro.specials(folder.resolve("missing"))).isEmpty();
            Threads.together(4, thread -> IntStream.range(0, 1_000).forEach(each -> bistro.deposit(7, 1)));
            assertThat(bistro.deposit(7, 0)).isEqualTo(4_000);
        });
    }

    @Test
    void observersDoWhatTheirPagesSay() {
        app.run(context -> {
            Bistro bistro = context.getBean(Bistro.class);
            MeterRegistry meters = context.getBean(MeterRegistry.class);
            bistro.login("ada", "hunter2");
            assertThat(logs.of(Bistro.class)).containsExactly("login(user=\"ada\", password=***) -> true");
            bistro.countWords("a b");
            assertThat(meters.get("method.timed")
                            .tag("method", "countWords")
                            .timer()
                            .count())
                    .isOne();
            bistro.banner(10_000);
            assertThat(meters.get("method.allocated").summary().totalAmount()).isGreaterThan(10_000);
            assertThat(bistro.oven()).isEqualTo("\033[36mSUCCESS: hot\033[0m");
        });
    }

    @Test
    void resultIsRememberedUntilEvicted(@TempDir Path folder) {
        app.run(context -> {
            Bistro bistro = context.getBean(Bistro.class);
            Memos memos = context.getBean(Memos.class);
            bistro.notesLike("soup%");
            bistro.note("soup", folder.resolve("copy"));
            assertThat(bistro.notesLike("soup%")).isEmpty();
            // example: evict
            memos.evict(bistro, "notesLike", "soup%");
            // end
            assertThat(bistro.notesLike("soup%")).containsExactly("soup");
        });
    }
}
