package dev.decorators.differential;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.decorators.differential.CacheShops.Shop;
import dev.decorators.support.Database;
import dev.decorators.support.InEveryMode;
import dev.decorators.support.Threads;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.GregorianCalendar;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.springframework.context.ApplicationContext;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.Sort;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;

/** {@code @Memoized} beside {@code @Cacheable}. A scenario gives what its callers saw, then how often the method ran. */
class CacheTest extends InEveryMode {

    private final List<DynamicTest> tests = new ArrayList<>();
    private ApplicationContext context;
    private JdbcTemplate jdbc;

    @TestFactory
    List<DynamicTest> scenarios() {
        app(Database.class, CacheShops.class, CacheShops.Theirs.class, CacheShops.Ours.class)
                .withPropertyValues("decorators.misuse=fail")
                .run(started -> {
                    context = started;
                    jdbc = started.getBean(JdbcTemplate.class);
                    results();
                    waiters();
                    keys();
                    evictions();
                    transactions();
                    security();
                });
        return tests;
    }

    private void results() {
        alike("repeatedCall", "[tea, tea] 1", shop -> List.of(shop.one(1), shop.one(1)));
        alike("sameObjectForAll", "true 1", shop -> willThen(shop, Object::new).one(1) == shop.one(1));
        alike(
                "nullResult",
                "[null, null] 1",
                shop -> Arrays.asList(willThen(shop, () -> null).one(1), shop.one(1)));
        alike(
                "emptyOptional",
                "[Optional.empty, Optional.empty] 1",
                shop -> twice(willThen(shop, Optional::empty)::optional));
        alike("checkedFailure", "[IOException, IOException] 2", shop -> {
            failing(shop);
            return twice(() -> shop.one(1));
        });
        alike("checkedFailureOfSharedRun", "[IOException, IOException] 2", shop -> twice(failing(shop)::once));
        alike("future", "[tea, tea] 1", shop -> twice(() -> shop.future().join()));
        alike("failedFuture", "[CompletionException, CompletionException] 2", shop -> {
            failing(shop);
            return twice(() -> shop.future().join());
        });
        alike("mono", "[tea, tea] 1", shop -> twice(() -> shop.mono().block()));
        alike("monoNobodySubscribesTo", "true 0", shop -> shop.mono() != null);
        alike("expiry", "tea 2", shop -> {
            shop.brief();
            Thread.sleep(60);
            return shop.brief();
        });
        alike("concurrentCallers", "tea 1", shop -> {
            shop.will(() -> {
                Thread.sleep(20);
                return "tea";
            });
            Threads.together(4, thread -> shop.once());
            return shop.once();
        });
    }

    private void waiters() {
        alike("otherCallerIsInterrupted", "tea 2", shop -> waitingFor(shop, new InterruptedException()));
        differing("otherCallerFails", "tea 2", "IOException 1", shop -> waitingFor(shop, new IOException()));
    }

    /** What a caller gets who waits for another's run, which then fails. */
    private static String waitingFor(Shop shop, Exception failure) throws Exception {
        FutureTask<String> second = new FutureTask<>(() -> outcomeOf(shop::once));
        Thread waiter = new Thread(second);
        shop.will(() -> {
            if (Thread.currentThread() == waiter) {
                return "tea";
            }
            waiter.start();
            await().pollInterval(Duration.ofMillis(5))
                    .until(() -> waiter.getState() == Thread.State.WAITING
                            || (waiter.getState() == Thread.State.BLOCKED
                                    && waiter.getStackTrace()[0].getMethodName().startsWith("compute")));
            throw failure;
        });
        assertThatThrownBy(shop::once).isSameAs(failure);
        return second.get();
    }

    private void keys() {
        sameKey("nullArgument", () -> null);
        sameKey("array", () -> new int[] {1, 2});
        sameKey("record", () -> new Stay(LocalDate.of(2024, 2, 29), List.of("ada")));
        sameKey("page", () -> PageRequest.of(1, 20, Sort.by("name").descending()));
        sameKey("unpaged", () -> Pageable.unpaged(Sort.by("name")));
        sameKey("calendar", () -> new GregorianCalendar(2024, 1, 29));
        sameKey("mapEntry", () -> Map.entry("a", 1));
        alike("cachedHashAndTransientText", "tea 1", shop -> {
            Isbn used = new Isbn();
            assertThat(new HashSet<>(List.of(used))).hasToString("[ISBN 9780000000002]");
            return both(shop, used, new Isbn());
        });
        sameKey("formatter", () -> DateTimeFormatter.ISO_DATE);
        sameKey("mapWithAField", () -> new Search(1));
        alike("mapWithAnotherField", "tea 2", shop -> both(shop, new Search(1), new Search(2)));
        differing("fieldThatEqualsIgnores", "tea 1", "tea 2", shop -> both(shop, new Dish(1, "a"), new Dish(1, "b")));
        alike("listsOfTwoClasses", "tea 1", shop -> both(shop, List.of(1), new ArrayList<>(List.of(1))));
        alike("otherPage", "tea 2", shop -> both(shop, PageRequest.of(1, 20), PageRequest.of(2, 20)));
        alike("otherScale", "tea 2", shop -> both(shop, new BigDecimal("1.0"), new BigDecimal("1.00")));
        alike("otherTypeOfNumber", "tea 2", shop -> both(shop, 1, 1L));
        alike("equalHashes", "tea 2", shop -> both(shop, "Aa", "BB"));
        alike("noEquals", "tea 2", shop -> both(shop, new Basket(), new Basket()));
        alike(
                "varargsInOrder",
                "[tea, tea, tea] 2",
                shop -> List.of(shop.many(1, 2), shop.many(1, 2), shop.many(2, 1)));
        alike("beanAsItsOwnArgument", "tea 1", shop -> both(shop, shop, shop));
        differing("changedArgument", "tea 1", "tea 2", shop -> {
            Basket basket = new Basket();
            shop.one(basket);
            basket.items++;
            return shop.one(basket);
        });
        differing(
                "setInAnotherOrder",
                "tea 1",
                "tea 2",
                shop -> both(shop, new LinkedHashSet<>(List.of(1, 2)), new LinkedHashSet<>(List.of(2, 1))));
        alike("unorderedSets", "tea 1", shop -> both(shop, Set.of(1, 2), Set.of(2, 1)));
    }

    private void evictions() {
        alike("evictOne", "tea 3", shop -> {
            both(shop, 1, 2);
            shop.forget(1);
            return both(shop, 1, 2);
        });
        alike("evictAll", "tea 4", shop -> {
            both(shop, 1, 2);
            shop.forgetAll();
            return both(shop, 1, 2);
        });
        differing("evictionDuringTheRun", "tea 1", "tea 2", shop -> {
            shop.will(() -> {
                shop.forget(1);
                return "tea";
            });
            return both(shop, 1, 1);
        });
    }

    private void transactions() {
        alike("committedResult", "1 1", shop -> {
            inTransaction(status -> countAfterInsert(shop));
            return shop.one(1);
        });
        alike("rolledBackResult", "0 2", shop -> {
            inTransaction(status -> {
                status.setRollbackOnly();
                return countAfterInsert(shop);
            });
            return shop.one(1);
        });
        alike(
                "uncommittedResult",
                "[1, 0] 2",
                shop -> inTransaction(status -> List.of(countAfterInsert(shop), elsewhere(() -> shop.one(1)))));
        alike("readBetweenEvictionAndCommit", "1 2", shop -> {
            shop.will(this::count);
            inTransaction(status -> {
                insert();
                shop.forget(1);
                return elsewhere(() -> shop.one(1));
            });
            return shop.one(1);
        });
        alike(
                "failedCommit",
                "[IllegalStateException, IllegalStateException] 2",
                shop -> twice(willThen(shop, CacheTest::spoilCommit)::stored));
        differing("repeatInsideTransaction", "tea 2", "tea 1", shop -> inTransaction(status -> both(shop, 1, 1)));
        differing("ownWriteAfterEviction", "0 1", "1 2", shop -> {
            willThen(shop, this::count).one(1);
            return inTransaction(status -> {
                insert();
                shop.forget(1);
                return shop.one(1);
            });
        });
    }

    private void security() {
        alike(
                "hitIsGuarded",
                "[tea, AuthorizationDeniedException] 1",
                shop -> List.of(as("ada", shop::guarded), as("bob", shop::guarded)));
        differing("filteredList", "[[ada], []] 1", "[[ada], [bob]] 1", shop -> {
            shop.will(() -> new ArrayList<>(List.of("ada", "bob")));
            return List.of(as("ada", shop::own), as("bob", shop::own));
        });
        differing("filteredMap", "[{ada=1}, {}] 1", "[{ada=1}, {bob=2}] 1", shop -> {
            shop.will(() -> new TreeMap<>(Map.of("ada", 1, "bob", 2)));
            return List.of(as("ada", shop::ownByName), as("bob", shop::ownByName));
        });
    }

    private void sameKey(String name, Supplier<Object> argument) {
        alike(name, "tea 1", shop -> both(shop, argument.get(), argument.get()));
    }

    private void alike(String name, String expected, Step<Shop> scenario) {
        differing(name, expected, expected, scenario);
    }

    /** Each difference is a row in the manual's page on migrating. */
    private void differing(String name, String theirs, String ours, Step<Shop> scenario) {
        List<String> seen = List.of(run("cacheShops.Theirs", scenario), run("cacheShops.Ours", scenario));
        tests.add(dynamicTest(name, () -> assertThat(seen).containsExactly(theirs, ours)));
    }

    private String run(String bean, Step<Shop> scenario) {
        Shop shop = context.getBean(bean, Shop.class);
        jdbc.update("delete from note");
        shop.forgetAll();
        shop.will(() -> "tea");
        return outcomeOf(() -> scenario.take(shop)) + " " + shop.runs();
    }

    private static String outcomeOf(Callable<?> call) {
        try {
            return String.valueOf(call.call());
        } catch (Exception failure) {
            return failure.getClass().getSimpleName();
        }
    }

    private static Shop willThen(Shop shop, Callable<?> work) {
        shop.will(work);
        return shop;
    }

    private static Shop failing(Shop shop) {
        return willThen(shop, () -> {
            throw new IOException();
        });
    }

    private static List<String> twice(Callable<?> call) {
        return List.of(outcomeOf(call), outcomeOf(call));
    }

    private static Object both(Shop shop, Object first, Object second) throws Exception {
        shop.one(first);
        return shop.one(second);
    }

    private static String as(String user, Callable<?> call) {
        SecurityContextHolder.getContext().setAuthentication(new TestingAuthenticationToken(user, "", "ROLE_USER"));
        try {
            return outcomeOf(call);
        } finally {
            SecurityContextHolder.clearContext();
        }
    }

    private static Object elsewhere(Callable<Object> call) throws Exception {
        FutureTask<Object> task = new FutureTask<>(call);
        new Thread(task).start();
        return task.get();
    }

    private static Object spoilCommit() {
        TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
            @Override
            public void beforeCommit(boolean readOnly) {
                throw new IllegalStateException();
            }
        });
        return "tea";
    }

    private String inTransaction(Step<TransactionStatus> work) {
        return new TransactionTemplate(context.getBean(PlatformTransactionManager.class))
                .execute(status -> outcomeOf(() -> work.take(status)));
    }

    private Object countAfterInsert(Shop shop) throws Exception {
        insert();
        return willThen(shop, this::count).one(1);
    }

    private void insert() {
        jdbc.update("insert into note values ('tea')");
    }

    private int count() {
        return Database.notes(context).size();
    }

    private interface Step<T> {
        Object take(T given) throws Exception;
    }

    record Stay(LocalDate from, List<String> guests) {}

    record Dish(int id, String name) {
        @Override
        public boolean equals(Object other) {
            return other instanceof Dish that && id == that.id;
        }

        @Override
        public int hashCode() {
            return id;
        }
    }

    static final class Search extends HashMap<String, String> {
        private static final long serialVersionUID = 1L;

        private final int page;

        Search(int page) {
            this.page = page;
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Search that && page == that.page && super.equals(that);
        }

        @Override
        public int hashCode() {
            return page;
        }
    }

    static class Basket {
        int items;
    }

    /** Keeps its hash and its text once they have been asked for. */
    static final class Isbn {
        private final String digits = String.valueOf(9_780_000_000_002L);
        private int hash;
        private transient String text;

        @Override
        public boolean equals(Object other) {
            return other instanceof Isbn that && digits.equals(that.digits);
        }

        @Override
        public int hashCode() {
            hash = hash == 0 ? digits.hashCode() : hash;
            return hash;
        }

        @Override
        public String toString() {
            text = text == null ? "ISBN " + digits : text;
            return text;
        }
    }
}
