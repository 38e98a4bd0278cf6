package dev.decorators.concurrency;

import static org.assertj.core.api.Assertions.assertThat;

import dev.decorators.support.WithApp;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.springframework.integration.support.locks.DefaultLockRegistry;

/** When a call on {@code this} may pass a lock by. */
class SkippedLockTest extends WithApp {

    record Order(long id, long customer) {}

    static class Locks {
        @Locked
        public void whole() {}

        @Locked("vault")
        public void named() {}

        @Locked(distributed = true)
        public void shared() {}

        @Locked(key = "#account")
        public void credit(double amount, long account) {}

        @Locked(key = "#order.id")
        public void ship(Order order) {}
    }

    static class Bank extends Locks {
        @Locked(timeout = "1s")
        public void sameLock() {
            whole();
        }

        @Locked
        @Locked("vault")
        public void oneOfTwo() {
            named();
        }

        @Locked(distributed = true)
        public void sameSharedLock() {
            shared();
        }

        @Locked(key = "#from")
        public void sameKey(long from, long to) {
            credit(1, from);
            List.of(1.0).forEach(amount -> pay(amount, from));
        }

        private void pay(double amount, long account) {
            credit(amount, account);
        }

        @Locked(key = "#placed.id")
        public void sameProperty(Order placed) {
            ship(placed);
        }

        public void noLock() {
            whole();
        }

        @Locked
        public void otherLocks(long account) {
            named();
            shared();
            credit(1, account);
        }

        @Locked
        public void otherThread() {
            CompletableFuture.runAsync(this::whole).join();
        }

        @Locked(key = "#from")
        public void otherKey(long from, long to) {
            pay(1, from);
            pay(1, to);
            whole();
        }

        @Locked(key = "#from")
        public void changedKey(long from) {
            from++;
            credit(1, from);
        }

        @Locked(key = "#order.customer")
        public void otherProperty(Order order) {
            ship(order);
        }
    }

    @Test
    void onlyTheSameLockOnTheSameThreadMakesUp() {
        String report =
                failureOf(app(Bank.class, DefaultLockRegistry.class).withPropertyValues("decorators.misuse=fail"));

        assertThat(Pattern.compile("Bank\\.(\\w+) calls Bank\\.(\\w+)")
                        .matcher(report)
                        .results()
                        .map(call -> call.group(1) + " " + call.group(2)))
                .containsExactlyInAnyOrder(
                        "noLock whole",
                        "otherLocks named",
                        "otherLocks shared",
                        "otherLocks credit",
                        "otherThread whole",
                        "otherKey credit",
                        "otherKey whole",
                        "changedKey credit",
                        "otherProperty ship");
    }
}
