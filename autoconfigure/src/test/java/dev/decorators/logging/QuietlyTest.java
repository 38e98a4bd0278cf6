package dev.decorators.logging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.decorators.support.Threads;
import dev.decorators.support.WithApp;
import dev.decorators.test.TestDecorators;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.mockito.Mockito;

class QuietlyTest extends WithApp {

    interface Results {
        int count();

        boolean flag();

        char letter();

        Long boxed();

        Optional<String> optional();

        List<String> list();

        SortedSet<String> set();

        Map<String, String> map();

        String[] array();

        Stream<String> stream();

        void nothing();
    }

    private static Results failingWith(Throwable failure, Map<String, ?> attributes) {
        Results failing = Mockito.mock(Results.class, invocation -> {
            throw failure;
        });
        return TestDecorators.create().with(Quietly.class, attributes).wrap(Results.class, failing);
    }

    @Test
    void returnsWhatFitsAndLogsTheStackTrace() {
        Results results = failingWith(new IOException("down"), Map.of());
        results.nothing();
        assertThat(Arrays.asList(
                        results.count(), results.flag(), results.letter(), results.boxed(), results.optional()))
                .containsExactly(0, false, '\0', null, Optional.empty());
        assertThat(results.list()).isEmpty();
        assertThat(results.set()).isEmpty();
        assertThat(results.map()).isEmpty();
        assertThat(results.array()).isEmpty();
        assertThat(results.stream()).isEmpty();
    }

    @Test
    void swallowsOnlyWhatIsListedAndNeverAnError() {
        assertThatThrownBy(failingWith(new IllegalStateException(), Map.of("value", IOException.class))::nothing)
                .isInstanceOf(IllegalStateException.class);
        assertThatThrownBy(failingWith(new AssertionError(), Map.of("value", Throwable.class))::nothing)
                .isInstanceOf(AssertionError.class);
        assertThat(refusalOf(Quietly.class, Map.of("value", OutOfMemoryError.class)))
                .contains("never swallowed");
    }

    static class Sleeper {
        @Quietly
        public int sleep(int millis) throws InterruptedException {
            Thread.sleep(millis);
            return millis;
        }
    }

    @Test
    void keepsEachThreadsOwnInterruptFlag() throws Exception {
        Sleeper sleeper = TestDecorators.create().wrap(new Sleeper());
        Threads.together(8, index -> {
            boolean interrupted = index % 2 == 0;
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
            assertThat(sleeper.sleep(1)).isEqualTo(interrupted ? 0 : 1);
            assertThat(Thread.interrupted()).isEqualTo(interrupted);
        });
        assertThat(logs.eventsOf(Sleeper.class))
                .hasSize(4)
                .allSatisfy(event -> assertThat(event.getThrowableProxy().getClassName())
                        .isEqualTo("java.lang.InterruptedException"));
    }
}
