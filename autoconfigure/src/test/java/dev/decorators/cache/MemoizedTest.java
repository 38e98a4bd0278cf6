package dev.decorators.cache;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.decorators.Advice;
import dev.decorators.Decorators;
import dev.decorators.SelfCall;
import dev.decorators.support.Heap;
import dev.decorators.support.Threads;
import dev.decorators.support.WithApp;
import dev.decorators.test.TestDecorators;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.lang.annotation.Annotation;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.lang.reflect.Method;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.context.annotation.Scope;
import org.springframework.security.access.prepost.PostFilter;
import reactor.core.publisher.Mono;
import reactor.test.StepVerifier;

class MemoizedTest extends WithApp {

    private final Memos memos = new Memos();
    private final MeterRegistry meters = new SimpleMeterRegistry();
    private final Decorators decorators = TestDecorators.create(memos, meters);
    private final AtomicInteger runs = new AtomicInteger();

    @Scope("prototype")
    static class Library {
        private Function<Object, Object> body = argument -> List.of(this);

        @Memoized
        public Object get(Object argument) {
            return body.apply(argument);
        }

        @Memoized(ttl = "50ms")
        public Object brief() {
            return body.apply(null);
        }

        @Memoized(maxSize = 10)
        public Object few(long key) {
            return body.apply(key);
        }

        @Memoized
        @SuppressWarnings("unchecked")
        public CompletableFuture<Object> future() {
            return (CompletableFuture<Object>) body.apply(null);
        }

        @Memoized
        public Mono<?> mono() {
            return (Mono<?>) body.apply(null);
        }
    }

    private Library library(Function<Object, Object> body) {
        Library library = new Library();
        library.body = argument -> {
            runs.incrementAndGet();
            return body.apply(argument);
        };
        return decorators.wrap(library);
    }

    @Test
    void remembersNullPerInstanceButNotFailures() {
        Library library = library(argument -> argument == null ? null : Integer.valueOf((String) argument));
        assertThat(library.get(null)).isNull();
        assertThat(library.get(null)).isNull();
        assertThatThrownBy(() -> library.get("x")).isInstanceOf(NumberFormatException.class);
        assertThatThrownBy(() -> library.get("x")).isInstanceOf(NumberFormatException.class);
        assertThat(library(argument -> "other").get(null)).isEqualTo("other");
        assertThat(runs).hasValue(4);
        assertThat(meters.get("cache.gets")
                        .tags("cache", "Library.get", "result", "hit")
                        .counter()
                        .count())
                .isOne();
        assertThat(meters.get("cache.gets")
                        .tags("cache", "Library.get", "result", "miss")
                        .counter()
                        .count())
                .isEqualTo(4);
    }

    @Test
    void callerGetsTheVeryExceptionEvenIfItIsOneThatFuturesUse() {
        for (RuntimeException failure :
                List.of(new CompletionException(new IOException()), new CancellationException())) {
            assertThatThrownBy(() -> library(argument -> {
                                throw failure;
                            })
                            .get(1))
                    .isSameAs(failure);
        }
    }

    @Test
    void concurrentCallersShareOneComputation() throws Exception {
        Library library = library(argument -> {
            LockSupport.parkNanos(100_000);
            return new Object();
        });
        Set<Object> results = ConcurrentHashMap.newKeySet();
        Threads.together(8, thread -> IntStream.range(0, 500).forEach(key -> results.add(library.get(key))));
        assertThat(runs).hasValue(500);
        assertThat(results).hasSize(500);
    }

    @Test
    void recursionWorks() {
        Library[] self = new Library[1];
        self[0] = library(
                n -> (int) n < 2 ? (long) (int) n : (long) self[0].get((int) n - 1) + (long) self[0].get((int) n - 2));
        assertThat(self[0].get(60)).isEqualTo(1_548_008_755_920L);
        assertThat(runs).hasValue(61);
    }

    static class Basket {
        final List<String> items = new ArrayList<>();
        final Basket self = this;

        @Override
        public String toString() {
            return items.toString();
        }
    }

    record Holder(int[] numbers) {}

    @Test
    void argumentChangedAfterTheCallNeverYieldsWrongResult() {
        Library library =
                library(argument -> argument instanceof Holder holder ? holder.numbers()[0] : argument.toString());
        int[] numbers = {1};
        assertThat(library.get(new Holder(numbers))).isEqualTo(1);
        numbers[0] = 2;
        assertThat(library.get(new Holder(numbers))).isEqualTo(2);
        assertThat(library.get(new Holder(new int[] {1}))).isEqualTo(1);
        assertThat(runs).hasValue(2);

        Basket basket = new Basket();
        BitSet unreadable = new BitSet();
        List<Object> arguments = List.of(basket, basket.items, Map.of("key", basket), unreadable);
        arguments.forEach(library::get);
        basket.items.add("tea");
        unreadable.set(3);
        assertThat(arguments.stream().map(library::get)).containsExactly("[tea]", "[tea]", "{key=[tea]}", "{3}");
        assertThat(logs.warnings()).singleElement().asString().contains("java.util.BitSet");
    }

    @Test
    void forgetsByTimeBySizeAndOnRequest() {
        Library library = library(argument -> new Object());
        Object first = library.brief();
        await().until(() -> library.brief() != first);
        IntStream.range(0, 200).forEach(index -> library.few(index % 100));
        assertThat(runs.get()).isGreaterThan(150);

        Object one = library.get(List.of(1));
        Object two = library.get(2);
        memos.evict(library, "get", List.of(1));
        assertThat(library.get(List.of(1))).isNotSameAs(one);
        assertThat(library.get(2)).isSameAs(two);
        for (Runnable eviction :
                List.<Runnable>of(() -> memos.evict(library, "get"), () -> memos.evict(library), memos::evictAll)) {
            Object before = library.get(2);
            eviction.run();
            assertThat(library.get(2)).isNotSameAs(before);
        }
        assertThatThrownBy(() -> memos.evict(library, "few", 1)).hasMessageContaining("1L for a long");
    }

    @Test
    void sharesPendingFutureForgetsFailureAndCancelsOnlyWithTheLastCaller() {
        Deque<CompletableFuture<Object>> sources = new ArrayDeque<>();
        Library library = library(argument -> {
            sources.add(new CompletableFuture<>());
            return sources.getLast();
        });
        CompletableFuture<Object> impatient = library.future();
        CompletableFuture<Object> patient = library.future();
        impatient.cancel(true);
        assertThat(sources.getLast()).isNotDone();
        patient.cancel(true);
        assertThat(sources.getLast()).isCancelled();

        CompletableFuture<Object> failing = library.future();
        sources.getLast().completeExceptionally(new IOException());
        assertThatThrownBy(failing::join).hasCauseInstanceOf(IOException.class);

        CompletableFuture<Object> evicted = library.future();
        memos.evict(library);
        sources.getLast().complete("stale");
        assertThat(evicted).isCompletedWithValue("stale");
        library.future();
        sources.getLast().complete("fresh");
        assertThat(library.future()).isCompletedWithValue("fresh");
        assertThat(runs).hasValue(4);
        assertThat(library(argument -> null).future()).isNull();
    }

    @Test
    void monoRunsOnFirstSubscriptionInItsContext() {
        Library library = library(argument -> Mono.deferContextual(context -> Mono.just(context.get("key"))));
        Mono<?> mono = library.mono();
        assertThat(runs).hasValue(0);
        StepVerifier.create(mono).verifyError(NoSuchElementException.class);
        assertThat(mono.contextWrite(context -> context.put("key", "value")).block())
                .isEqualTo("value");
        assertThat(library.mono().block()).isEqualTo("value");
        assertThat(runs).hasValue(2);
    }

    @Test
    void discardedInstanceIsCollectedEvenIfResultAndArgumentReferToIt() {
        app(Library.class).run(context -> {
            Library library = context.getBean(Library.class);
            Reference<Object> target = new WeakReference<>(((List<?>) library.get(library)).get(0));
            library = null;
            Heap.assertCollected(target);
        });
    }

    static class Queues {
        @Memoized
        @PostFilter("true")
        public ArrayDeque<String> waiting() {
            return new ArrayDeque<>();
        }
    }

    @Test
    void filteredResultThatCannotBeCopiedIsReported() {
        assertThat(failureOf(app(Queues.class).withPropertyValues("decorators.misuse=fail")))
                .contains("Queues.waiting", "filters in place", "a List, a Set or a Map");
    }

    @Test
    void anotherMemoNeverMakesUpForASkippedOne() throws Exception {
        record From(Method caller, List<Annotation> decorators, List<Advice> advice) implements SelfCall {}
        Method get = Library.class.getMethod("get", Object.class);
        Memoized memoized = get.getAnnotation(Memoized.class);
        assertThat(new MemoizedDecorator(new DefaultListableBeanFactory())
                        .isMadeUpFor(memoized, null, new From(get, List.of(memoized), List.of())))
                .isFalse();
    }

    @Test
    void mistakesStopTheStart() {
        assertThat(refusalOf(Memoized.class, Map.of("ttl", "long"))).contains("ttl = \"long\"", "10m");
        assertThat(refusalOf(Memoized.class, Map.of("maxSize", 0))).contains("maxSize is 0");
        assertThatThrownBy(() -> decorators.with(Memoized.class).wrap(Runnable.class, () -> {}))
                .hasMessageContaining("void");
        assertThat(failureOf(app(Library.class).withClassLoader(new FilteredClassLoader("com.github.benmanes"))))
                .contains("com.github.ben-manes.caffeine:caffeine");
    }
}
