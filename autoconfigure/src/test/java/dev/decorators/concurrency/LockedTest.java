package dev.decorators.concurrency;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.decorators.Decorators;
import dev.decorators.support.Heap;
import dev.decorators.support.Threads;
import dev.decorators.support.WithApp;
import dev.decorators.test.TestDecorators;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LockedTest extends WithApp {

    private final Decorators decorators = TestDecorators.create();
    private int counter;

    record Order(int account) {}

    static class Bank {
        @Locked
        public void whole(Runnable work) {
            work.run();
        }

        @Locked(timeout = "10ms")
        public void impatient() {}

        @Locked(value = "vault", timeout = "0")
        public void named(Runnable work) {
            work.run();
        }

        @Locked(key = "#account")
        public void keyed(Object account, Runnable work) {
            work.run();
        }

        @Locked(key = "#order.account", timeout = "0")
        public void ordered(Order order) {}
    }

    private void increment() {
        int seen = counter;
        Thread.yield();
        counter = seen + 1;
    }

    private static Throwable elsewhere(Runnable call) {
        return CompletableFuture.supplyAsync(() -> catchThrowable(call::run), task -> new Thread(task).start())
                .join();
    }

    @Test
    void losesNoUpdateAndIsReentrant() throws Exception {
        Bank bank = decorators.wrap(new Bank());
        Threads.together(
                6, thread -> IntStream.range(0, 2_000).forEach(call -> bank.whole(() -> bank.whole(this::increment))));
        Threads.together(
                6,
                thread -> IntStream.range(0, 2_000)
                        .forEach(call -> bank.keyed(new int[] {1}, () -> bank.keyed(new int[] {1}, this::increment))));
        assertThat(counter).isEqualTo(24_000);
    }

    @Test
    void lockIsPerInstanceOrNameOrKey() {
        Bank plain = new Bank();
        Bank bank = decorators.wrap(plain);
        Bank other = decorators.wrap(new Bank());
        bank.whole(() -> {
            assertThat(elsewhere(decorators.wrap(plain)::impatient))
                    .isInstanceOf(LockTimeoutException.class)
                    .hasMessageContaining("Bank.impatient");
            assertThat(elsewhere(other::impatient)).isNull();
        });
        bank.named(() -> assertThat(elsewhere(() -> other.named(() -> {}))).isInstanceOf(LockTimeoutException.class));
        bank.keyed(7L, () -> {
            assertThat(elsewhere(() -> bank.ordered(new Order(7)))).isInstanceOf(LockTimeoutException.class);
            assertThat(elsewhere(() -> bank.ordered(new Order(8)))).isNull();
        });
    }

    @Test
    void interruptEndsTheWaitAndKeepsTheFlag() {
        Bank bank = decorators.wrap(new Bank());
        bank.whole(() -> assertThat(elsewhere(() -> {
                    Thread.currentThread().interrupt();
                    assertThatThrownBy(() -> bank.whole(this::increment)).isInstanceOf(LockInterruptedException.class);
                    assertThat(Thread.interrupted()).isTrue();
                }))
                .isNull());
        assertThat(counter).isZero();
    }

    @Test
    @Tag("slow")
    void millionKeysLeaveTheHeapFlatEvenIfTheMethodChangesThem() {
        Bank bank = decorators.wrap(new Bank());
        Heap.assertFlat(1_000_000, index -> {
            List<Integer> key = new ArrayList<>(List.of(index));
            bank.keyed(key, key::clear);
        });
    }

    @Test
    void argumentIsNeverEvaluated() {
        decorators
                .wrap(new Bank())
                .keyed("#{T(java.lang.System).setProperty('evaluated', 'yes')} ${nothing}", this::increment);
        assertThat(System.getProperty("evaluated")).isNull();
        assertThat(counter).isOne();
    }

    static class Rootless {
        @Locked(key = "valueOf(#id)")
        public void run(long id) {}
    }

    @Test
    void keyThatCallsAMethodOnNothingIsReported() {
        assertThat(failureOf(app(Rootless.class).withPropertyValues("decorators.misuse=fail")))
                .contains("Rootless.run", "calls a method on nothing");
    }

    @ParameterizedTest
    @CsvSource({
        "key, #nobody, names no parameter", "key, arg0, names no parameter", "key, #arg0 + other, names no parameter",
        "key, 42, names no parameter", "key, #arg0 +, not a valid expression", "key, T(Math).abs(#arg0), uses a type",
        "timeout, soon, not a duration", "distributed, true, LockRegistry"
    })
    void mistakeStopsTheStart(String attribute, String value, String explanation) {
        assertThat(refusalOf(Locked.class, Map.of(attribute, value)))
                .contains("@Locked on UnaryOperator.apply", explanation);
    }
}
