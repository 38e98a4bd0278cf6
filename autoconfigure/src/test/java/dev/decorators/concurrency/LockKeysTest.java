package dev.decorators.concurrency;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.decorators.support.WithApp;
import dev.decorators.test.TestDecorators;
import dev.decorators.toolkit.Orders;
import dev.decorators.toolkit.Orders.Customer;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.Timestamp;
import java.util.ArrayList;
import java.util.Date;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.springframework.integration.support.locks.LockRegistry;

/** Which keys are one lock, in this JVM and by their names in a registry. */
class LockKeysTest extends WithApp {

    private final Map<Object, Lock> named = new ConcurrentHashMap<>();
    private final LockRegistry<Lock> registry = name -> named.computeIfAbsent(name, any -> new ReentrantLock());
    private final Vault vault = TestDecorators.create(registry).wrap(new Vault());

    record Price(Object amount) {}

    interface Accounts {
        @Locked(key = "#accountId", timeout = "0")
        void open(long accountId, Runnable work);

        @Locked(key = "#from", timeout = "0")
        void move(long from, long to);
    }

    static class Vault implements Accounts {
        @Locked(key = "#key", timeout = "0")
        public void local(Object key, Runnable work) {
            work.run();
        }

        @Locked(value = "vault", key = "#key", timeout = "0", distributed = true)
        public void distributed(Object key, Runnable work) {
            work.run();
        }

        @Locked(key = "#customer.id", timeout = "0")
        public void byId(Customer customer) {}

        @Locked(key = "#p1", timeout = "0")
        public void second(long one, long two) {}

        @Locked(key = "#a0 + 1", timeout = "0")
        public void next(long one) {}

        @Override
        public void open(long id, Runnable work) {
            work.run();
        }

        @Override
        public void move(long to, long from) {}
    }

    private static boolean waits(Runnable call) {
        Throwable failure = CompletableFuture.supplyAsync(
                        () -> catchThrowable(call::run), task -> new Thread(task).start())
                .join();
        assertThat(failure)
                .satisfiesAnyOf(
                        none -> assertThat(none).isNull(),
                        timeout -> assertThat(timeout).isInstanceOf(LockTimeoutException.class));
        return failure != null;
    }

    private void assertOneLock(boolean expected, Object one, Object other) {
        for (BiConsumer<Object, Runnable> locked :
                List.<BiConsumer<Object, Runnable>>of(vault::local, vault::distributed)) {
            locked.accept(
                    one,
                    () -> assertThat(waits(() -> locked.accept(other, () -> {})))
                            .isEqualTo(expected));
        }
    }

    @Test
    void numbersCountByValue() {
        for (Object hundred : List.of(
                100,
                (short) 100,
                100.0,
                100f,
                new BigDecimal("100.00"),
                new BigDecimal("1E2"),
                BigInteger.valueOf(100))) {
            assertOneLock(true, 100L, hundred);
        }
        assertOneLock(true, new BigDecimal("0.50"), 0.5);
        assertOneLock(true, new BigDecimal("1E+30"), BigInteger.TEN.pow(30));
        assertOneLock(true, new BigDecimal("1E+999999999"), new BigDecimal("10E+999999998"));
        assertOneLock(true, Double.NaN, Double.NaN);
        assertOneLock(false, new BigDecimal("100.01"), 100);
        assertOneLock(false, BigInteger.TWO.pow(64), 0);
    }

    @Test
    void containersAndRecordsCountByWhatTheyHold() {
        assertOneLock(true, List.of(1, "a"), List.of(1L, "a"));
        assertOneLock(true, new int[] {1}, new long[] {1});
        assertOneLock(true, new LinkedHashSet<>(List.of(1, 2)), new LinkedHashSet<>(List.of(2L, 1L)));
        assertOneLock(true, Map.of("a", 1), Map.of("a", 1.0));
        assertOneLock(true, Optional.of(1), Optional.of(1L));
        assertOneLock(true, new Price(new BigDecimal("1.0")), new Price(new BigDecimal("1.00")));
        assertOneLock(true, new Timestamp(5), new Date(5));
        assertOneLock(true, null, null);
        assertOneLock(false, new Price(1), new Price(2));
        List<Object> endless = new ArrayList<>();
        endless.add(endless);
        assertOneLock(true, endless, endless);
    }

    @Test
    void entityAndItsProxyAreOneLockAndNothingIsLoaded() {
        Customer detached = Orders.detached(Customer.class, 1L);
        Orders.inSession(session -> {
            Customer proxy = session.getReference(Customer.class, 1L);
            assertThat(Orders.queriesOf(() -> {
                        assertOneLock(true, detached, proxy);
                        assertOneLock(true, new Price(proxy), new Price(detached));
                        assertOneLock(false, proxy, session.getReference(Customer.class, 2L));
                        vault.local(
                                1,
                                () -> assertThat(waits(() -> vault.byId(proxy))).isTrue());
                        vault.local(detached.lines, () -> {});
                    }))
                    .isZero();
        });
        assertThatThrownBy(() -> vault.distributed(detached.lines, () -> {})).hasMessageContaining("not loaded");
    }

    @Test
    void namesInTheRegistryIncludeThoseThatTheFirstReleaseUsed() {
        UUID id = UUID.randomUUID();
        for (Object key :
                List.of("tea", 7, id, new int[] {1, 2}, List.of("a", 1), new Price(3), new BigDecimal("2.50"))) {
            vault.distributed(key, () -> {});
        }
        assertThat(named.keySet())
                .containsExactlyInAnyOrder(
                        "vault:tea",
                        "vault:7",
                        "vault:" + id,
                        "vault:[[1, 2]]",
                        "vault:[a, 1]",
                        "vault:Price[amount=3]",
                        "vault:2.50",
                        "vault:2.5");
        assertThatThrownBy(() -> vault.distributed(List.of(new Object()), () -> {}))
                .hasMessageContaining("differs between machines");
    }

    @Test
    void parameterIsNamedAsWhereTheAnnotationIsWrittenOrByItsPlace() {
        vault.open(7, () -> {
            assertThat(waits(() -> vault.open(7, () -> {}))).isTrue();
            assertThat(waits(() -> vault.open(8, () -> {}))).isFalse();
            assertThat(waits(() -> vault.move(7, 8))).isTrue();
            assertThat(waits(() -> vault.move(8, 7))).isFalse();
            assertThat(waits(() -> vault.second(8, 7))).isTrue();
            assertThat(waits(() -> vault.next(6))).isTrue();
        });
    }
}
