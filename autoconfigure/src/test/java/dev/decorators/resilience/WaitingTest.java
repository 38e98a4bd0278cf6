package dev.decorators.resilience;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import dev.decorators.support.Heap;
import dev.decorators.test.TestDecorators;
import io.micrometer.context.ContextRegistry;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Hooks;
import reactor.core.publisher.Mono;
import reactor.test.StepVerifier;
import reactor.test.publisher.TestPublisher;
import reactor.util.context.Context;

/** Later results between their attempts. */
class WaitingTest {

    private static final Exception DOWN = new IOException("down");
    private static final Duration PATIENCE = Duration.ofMinutes(1);
    private static final Partner PARTNER = TestDecorators.create().wrap(new Partner());

    static class Partner {
        @Retried(delay = "1h")
        public CompletableFuture<String> future(AtomicInteger runs) {
            runs.incrementAndGet();
            return CompletableFuture.failedFuture(DOWN);
        }

        @Retried(delay = "1h")
        public Mono<String> mono(AtomicInteger runs) {
            runs.incrementAndGet();
            return Mono.error(DOWN);
        }

        @Retried(delay = "1ms")
        public CompletableFuture<String> soon(Supplier<CompletableFuture<String>> work) {
            return work.get();
        }

        @Retried(attempts = 5, delay = "1s", multiplier = 3, maxDelay = "20s")
        public Flux<String> stream(Supplier<Flux<String>> work) {
            return work.get();
        }

        @Recovered("rest")
        @TimeLimited("1m")
        public Flux<Long> ticks() {
            return Flux.interval(Duration.ofSeconds(25));
        }

        Flux<Long> rest() {
            return Flux.just(-1L);
        }

        @Recovered("spare")
        @TimeLimited("1m")
        public Flux<String> limited(Flux<String> source) {
            return source;
        }

        Flux<String> spare(Flux<String> source) {
            return Flux.just("spare");
        }

        @TimeLimited("20ms")
        public CompletableFuture<String> silent() {
            return new CompletableFuture<>();
        }

        @Retried(delay = "0")
        public Mono<String> again(Mono<String> work) {
            return work;
        }
    }

    @BeforeAll
    static void spareTheLog() {
        ((Logger) LoggerFactory.getLogger(Partner.class)).setLevel(Level.ERROR);
    }

    @Test
    void tenThousandWaitOnNoThreadAndLeaveNothingWhenCancelled() {
        for (Function<AtomicInteger, CompletableFuture<String>> call :
                List.<Function<AtomicInteger, CompletableFuture<String>>>of(
                        PARTNER::future, runs -> PARTNER.mono(runs).toFuture())) {
            int threads = ManagementFactory.getThreadMXBean().getThreadCount();
            AtomicInteger runs = new AtomicInteger();
            List<CompletableFuture<String>> waiting = new ArrayList<>();
            for (int index = 0; index < 10_000; index++) {
                waiting.add(call.apply(runs));
            }
            assertThat(ManagementFactory.getThreadMXBean().getThreadCount())
                    .isLessThan(threads + Runtime.getRuntime().availableProcessors() + 10);
            assertThat(waiting).noneMatch(CompletableFuture::isDone);
            waiting.forEach(result -> result.cancel(true));
            assertThat(runs).hasValue(10_000);

            WeakReference<Object> argument = new WeakReference<>(runs);
            runs = null;
            waiting.clear();
            Heap.assertCollected(argument);
        }
    }

    @Test
    void attemptsThatBlockDoNotHoldUpEachOther() {
        CountDownLatch together = new CountDownLatch(12);
        List<CompletableFuture<String>> results = Stream.generate(AtomicInteger::new)
                .limit(12)
                .map(runs -> PARTNER.soon(() -> {
                    if (runs.getAndIncrement() == 0) {
                        throw new IllegalStateException();
                    }
                    together.countDown();
                    try {
                        return CompletableFuture.completedFuture("met " + together.await(1, TimeUnit.MINUTES));
                    } catch (InterruptedException interrupt) {
                        return CompletableFuture.failedFuture(interrupt);
                    }
                }))
                .toList();
        assertThat(results).extracting(CompletableFuture::join).containsOnly("met true");
    }

    @Test
    void noDeadlineWaitsBehindAttemptsThatBlock() {
        CompletableFuture<String> gate = new CompletableFuture<>();
        List<CompletableFuture<String>> results = Stream.generate(AtomicInteger::new)
                .limit(600)
                .map(runs -> PARTNER.soon(() -> runs.getAndIncrement() == 0
                        ? CompletableFuture.failedFuture(DOWN)
                        : CompletableFuture.completedFuture(gate.join())))
                .toList();
        try {
            assertThatThrownBy(() -> PARTNER.silent().get(1, TimeUnit.MINUTES))
                    .hasCauseInstanceOf(TimeLimitException.class);
        } finally {
            gate.complete("through");
        }
        assertThat(results).extracting(CompletableFuture::join).containsOnly("through");
    }

    @Test
    void cancellingReachesALaterAttempt() {
        CompletableFuture<String> second = new CompletableFuture<>();
        CompletableFuture<Void> begun = new CompletableFuture<>();
        AtomicInteger runs = new AtomicInteger();
        CompletableFuture<String> result = PARTNER.soon(() ->
                runs.getAndIncrement() > 0 && begun.complete(null) ? second : CompletableFuture.failedFuture(DOWN));
        begun.join();
        result.cancel(true);
        assertThatThrownBy(() -> second.get(1, TimeUnit.MINUTES));
        assertThat(second).isCancelled();
    }

    @Test
    void waitsGrowToTheLongestWithJitterOfAQuarter() {
        List<Long> starts = new ArrayList<>();
        StepVerifier.withVirtualTime(() -> PARTNER.stream(() -> Flux.just("")
                        .timestamp()
                        .doOnNext(stamp -> starts.add(stamp.getT1()))
                        .thenMany(Flux.error(DOWN))))
                .thenAwait(Duration.ofHours(1))
                .expectErrorMatches(DOWN::equals)
                .verify(PATIENCE);
        List<Long> waits = IntStream.range(1, starts.size())
                .mapToObj(index -> starts.get(index) - starts.get(index - 1))
                .toList();
        assertThat(waits)
                .satisfiesExactly(
                        wait -> assertThat(wait).isBetween(1_000L, 1_250L),
                        wait -> assertThat(wait).isBetween(3_000L, 3_750L),
                        wait -> assertThat(wait).isBetween(9_000L, 11_250L),
                        wait -> assertThat(wait).isBetween(16_000L, 20_000L));
    }

    @Test
    void streamThatHasEmittedIsNotRetried() {
        StepVerifier.create(PARTNER.stream(() -> Flux.just("one").concatWith(Mono.error(DOWN))))
                .expectNext("one")
                .expectErrorMatches(DOWN::equals)
                .verify(PATIENCE);
    }

    @Test
    void limitIsOnTheWholeOfEachSubscriptionAndTheFallbackGoesOnFromThere() {
        StepVerifier.withVirtualTime(() -> PARTNER.ticks().repeat(1))
                .thenAwait(Duration.ofHours(1))
                .expectNext(0L, 1L, -1L, 0L, 1L, -1L)
                .expectComplete()
                .verify(PATIENCE);
    }

    @Test
    void streamThatEndsOnAnInterruptedThreadWhenCancelledIsStillRecovered() {
        TestPublisher<String> source = TestPublisher.createNoncompliant(TestPublisher.Violation.DEFER_CANCELLATION);
        Runnable asAWorkerWould = () -> {
            Thread.currentThread().interrupt();
            source.error(DOWN);
            Thread.interrupted();
        };
        StepVerifier.withVirtualTime(() -> PARTNER.limited(source.flux().doOnCancel(asAWorkerWould)))
                .thenAwait(Duration.ofHours(1))
                .expectNext("spare")
                .expectComplete()
                .verify(PATIENCE);
    }

    @Test
    void laterAttemptsHaveTheThreadLocalsOfTheSubscribersContext() {
        ThreadLocal<String> tenant = new ThreadLocal<>();
        List<String> seen = new CopyOnWriteArrayList<>();
        ContextRegistry.getInstance().registerThreadLocalAccessor("tenant", tenant);
        Hooks.enableAutomaticContextPropagation();
        try {
            Mono<String> failing = Mono.fromCallable(() -> {
                seen.add(tenant.get());
                throw DOWN;
            });
            StepVerifier.create(PARTNER.again(failing).contextWrite(Context.of("tenant", "acme")))
                    .expectErrorMatches(DOWN::equals)
                    .verify(PATIENCE);
        } finally {
            Hooks.disableAutomaticContextPropagation();
            ContextRegistry.getInstance().removeThreadLocalAccessor("tenant");
        }
        assertThat(seen).containsExactly("acme", "acme", "acme");
    }
}
