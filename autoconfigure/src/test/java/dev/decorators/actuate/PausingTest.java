package dev.decorators.actuate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.decorators.Decorators;
import dev.decorators.cache.Memoized;
import dev.decorators.support.Mark;
import dev.decorators.support.Threads;
import dev.decorators.support.Trail;
import dev.decorators.support.WithApp;
import java.lang.ref.Reference;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PausingTest extends WithApp {

    static class Counter {
        private final AtomicInteger runs = new AtomicInteger();

        @Mark
        public void count() {
            runs.incrementAndGet();
        }

        @Memoized
        public int runs() {
            return runs.get();
        }
    }

    @Test
    void pausingUnderLoadLosesNoCallAndNoState() {
        app(Counter.class).run(context -> {
            Counter counter = context.getBean(Counter.class);
            DecoratorsEndpoint endpoint = Endpoints.of(context);
            assertThat(counter.runs()).isZero();
            Threads.together(4, thread -> {
                for (int call = 0; call < 20_000; call++) {
                    counter.count();
                    if (call % 500 == 0) {
                        endpoint.change("mark", String.valueOf(call % 1_000 == 0), null, null);
                    }
                }
            });
            endpoint.change("memoized", "true", null, "1h");
            assertThat(counter.runs()).isEqualTo(80_000);
            endpoint.change("memoized", "false", null, null);
            assertThat(counter.runs()).isZero();
            assertThat(Trail.of(context).take().size()).isBetween(1, 79_999);
            assertThat(Trail.of(context).decorated()).hasSize(1);
            assertThat(logs.at("INFO")).contains("Decorator 'memoized' paused everywhere for PT1H, in 1 place(s)");
        });
        await().until(() -> Thread.getAllStackTraces().keySet().stream()
                .noneMatch(thread -> thread.getName().startsWith("decorators-")));
    }

    @Test
    void pauseReachesObjectsWrappedBeforeAndAfterIt() {
        app().run(context -> {
            Decorators.Stack stack = context.getBean(Decorators.class).with(Mark.class);
            Runnable before = stack.wrap(Runnable.class, () -> {});
            Endpoints.of(context).change("mark", "true", "Runnable.*", null);
            before.run();
            stack.wrap(Runnable.class, () -> {}).run();
            assertThat(Trail.of(context).take()).isEmpty();
        });
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            Counter.count,                                    1
            dev.decorators.actuate.PausingTest$Counter.count, 1
            dev.decorators.actuate.PausingTest.Counter.count, 1
            dev.decorators.*,                                 1
            dev.*,                                            1
            *.actuate.*,                                      1
            *.count,                                          1
            com.acme.Counter.count,                           0
            dev.decorators.actuate.PausingTest$Counter,       0
            *.act*,                                           0
            *decorators*,                                     0
            """)
    void matchTakesSimpleOrQualifiedClassAndNoPackageByAccident(String match, int reached) {
        app(Counter.class).run(context -> {
            DecoratorsEndpoint endpoint = Endpoints.of(context);
            Report report = endpoint.change("mark", "true", match, null);
            context.getBean(Counter.class).count();

            assertThat(Trail.of(context).take()).hasSize(1 - reached);
            assertThat(endpoint.decorator("mark").changes().get(0).methods()).isEqualTo(reached);
            assertThat(report.methods().get(0).decorators().get(0).state())
                    .isEqualTo(reached == 1 ? "paused" : "active");
        });
    }

    @Test
    void methodCountsOnceHoweverManyStacksItHas() {
        app().run(context -> {
            Decorators decorators = context.getBean(Decorators.class);
            Runnable one = decorators.with(Mark.class).wrap(Runnable.class, Thread::yield);
            Runnable other = decorators.with(Mark.class).wrap(Runnable.class, Thread::yield);
            one.run();
            other.run();
            Endpoints.of(context).change("mark", "true", null, null);

            assertThat(Endpoints.of(context).decorator("mark").changes().get(0).methods())
                    .isOne();
            Reference.reachabilityFence(List.of(one, other));
        });
    }
}
