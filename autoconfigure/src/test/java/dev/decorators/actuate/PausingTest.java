package dev.decorators.actuate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.decorators.Decorators;
import dev.decorators.assembly.Assembly;
import dev.decorators.cache.Memoized;
import dev.decorators.support.Mark;
import dev.decorators.support.Threads;
import dev.decorators.support.Trail;
import dev.decorators.support.WithApp;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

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
            DecoratorsEndpoint endpoint = new DecoratorsEndpoint(context.getBean(Assembly.class));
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
            new DecoratorsEndpoint(context.getBean(Assembly.class)).change("mark", "true", "Runnable.*", null);
            before.run();
            stack.wrap(Runnable.class, () -> {}).run();
            assertThat(Trail.of(context).take()).isEmpty();
        });
    }
}
