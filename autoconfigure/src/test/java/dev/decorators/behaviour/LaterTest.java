package dev.decorators.behaviour;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.decorators.console.Colorize;
import dev.decorators.logging.Logged;
import dev.decorators.logging.Quietly;
import dev.decorators.metrics.Timed;
import dev.decorators.support.InEveryMode;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MockClock;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.simple.SimpleConfig;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.test.StepVerifier;

/** Futures and Reactor: the built-ins act on the outcome, not on the handle. */
class LaterTest extends InEveryMode {

    private final MockClock clock = new MockClock();
    private final MeterRegistry meters = new SimpleMeterRegistry(SimpleConfig.DEFAULT, clock);

    interface Relay {
        CompletableFuture<String> future(Supplier<CompletableFuture<String>> work);

        Mono<String> mono(Supplier<Mono<String>> work);

        Flux<String> flux(Supplier<Flux<String>> work);
    }

    @Logged(arguments = false)
    @Timed
    static class Observed implements Relay {
        @Override
        public CompletableFuture<String> future(Supplier<CompletableFuture<String>> work) {
            return work.get();
        }

        @Override
        public Mono<String> mono(Supplier<Mono<String>> work) {
            return work.get();
        }

        @Override
        public Flux<String> flux(Supplier<Flux<String>> work) {
            return work.get();
        }
    }

    @Quietly
    static class Changed implements Relay {
        @Override
        @Colorize
        public CompletableFuture<String> future(Supplier<CompletableFuture<String>> work) {
            return work.get();
        }

        @Override
        @Colorize
        public Mono<String> mono(Supplier<Mono<String>> work) {
            return work.get();
        }

        @Override
        @Colorize
        public Flux<String> flux(Supplier<Flux<String>> work) {
            return work.get();
        }
    }

    private void with(Class<? extends Relay> bean, Consumer<Relay> test) {
        app(bean)
                .withBean(MeterRegistry.class, () -> meters)
                .withPropertyValues("spring.output.ansi.enabled=always")
                .run(context -> test.accept(context.getBean(Relay.class)));
    }

    private Timer timer(String method, String exception) {
        return meters.get("method.timed")
                .tags("method", method, "exception", exception)
                .timer();
    }

    @Test
    void futureIsReportedWhenItEndsWithTheRealCause() {
        with(Observed.class, relay -> {
            CompletableFuture<String> source = new CompletableFuture<>();
            CompletableFuture<String> dependent = source.thenApply(value -> value);
            assertThat(relay.future(() -> dependent)).isSameAs(dependent);
            assertThat(logs.of(Observed.class)).isEmpty();
            clock.add(Duration.ofMillis(50));
            source.completeExceptionally(new IOException("late"));
            assertThat(logs.of(Observed.class)).containsExactly("future(...) threw IOException: late");
            assertThat(timer("future", "IOException").totalTime(TimeUnit.MILLISECONDS))
                    .isEqualTo(50);
        });
    }

    @Test
    void monoIsTimedPerSubscriptionAndNeverSubscribedToByUs() {
        with(Observed.class, relay -> {
            AtomicInteger subscriptions = new AtomicInteger();
            Mono<String> mono = relay.mono(() -> Mono.fromCallable(() -> {
                subscriptions.incrementAndGet();
                clock.add(Duration.ofMillis(50));
                throw new TimeoutException("slow");
            }));
            clock.add(Duration.ofHours(1));
            assertThat(subscriptions).hasValue(0);
            StepVerifier.create(mono).verifyError(TimeoutException.class);
            StepVerifier.create(mono).verifyError(TimeoutException.class);
            assertThat(timer("mono", "TimeoutException").count()).isEqualTo(2);
            assertThat(timer("mono", "TimeoutException").totalTime(TimeUnit.MILLISECONDS))
                    .isEqualTo(100);
            assertThat(timer("mono", "none").count()).isZero();
        });
    }

    @Test
    void fluxKeepsBackpressureAndReportsCompletionOrCancellation() {
        with(Observed.class, relay -> {
            List<Long> requests = new ArrayList<>();
            Flux<String> flux = relay.flux(() -> Flux.just("a", "b", "c").doOnRequest(requests::add));
            StepVerifier.create(flux, 1).expectNext("a").thenCancel().verify();
            assertThat(requests).containsExactly(1L);
            flux.blockLast();
            assertThat(relay.mono(() -> Mono.just("one")).flux().next().block()).isEqualTo("one");
            assertThat(logs.of(Observed.class))
                    .containsExactly("flux(...) cancelled", "flux(...) -> 3 items", "mono(...) -> \"one\"");
            assertThat(timer("flux", "CancellationException").count()).isOne();
        });
    }

    @Test
    void nullAndFailuresBeforeAnyHandlePass() {
        for (Class<? extends Relay> bean : List.of(Observed.class, Changed.class)) {
            with(bean, relay -> {
                assertThat(relay.future(() -> null)).isNull();
                assertThat(relay.mono(() -> null)).isNull();
                assertThat(relay.flux(() -> null)).isNull();
            });
        }
        with(
                Observed.class,
                relay -> assertThatThrownBy(() -> relay.mono(LaterTest::fail)).hasMessage("at once"));
        assertThat(logs.of(Observed.class))
                .endsWith("flux(...) -> null", "mono(...) threw IllegalStateException: at once");
    }

    @Test
    void eachValueIsColouredAndLateFailuresAreSwallowed() {
        with(Changed.class, relay -> {
            String red = "\033[31mERROR: x\033[0m";
            assertThat(relay.future(() -> CompletableFuture.completedFuture("ERROR: x"))
                            .join())
                    .isEqualTo(red);
            assertThat(relay.mono(() -> Mono.just("ERROR: x")).block()).isEqualTo(red);
            StepVerifier.create(
                            relay.flux(() -> Flux.just("ERROR: x", "plain").concatWith(Mono.error(new IOException()))))
                    .expectNext(red, "plain")
                    .verifyComplete();
            assertThat(relay.future(() -> CompletableFuture.failedFuture(new IOException()))
                            .join())
                    .isNull();
            assertThat(relay.future(LaterTest::fail).join()).isNull();
            StepVerifier.create(relay.flux(LaterTest::fail)).verifyComplete();
            StepVerifier.create(relay.mono(() -> Mono.error(new AssertionError())))
                    .verifyError(AssertionError.class);
            assertThat(logs.of(Changed.class)).hasSize(4);
        });
    }

    @Test
    void cancellingReachesWhatTheMethodReturned() {
        with(Changed.class, relay -> {
            CompletableFuture<String> source = new CompletableFuture<>();
            relay.future(() -> source).cancel(true);
            assertThat(source).isCancelled();
            AtomicBoolean cancelled = new AtomicBoolean();
            relay.mono(() -> Mono.<String>never().doOnCancel(() -> cancelled.set(true)))
                    .subscribe()
                    .dispose();
            assertThat(cancelled).isTrue();
            assertThat(logs.of(Changed.class)).isEmpty();
        });
    }

    private static <T> T fail() {
        throw new IllegalStateException("at once");
    }
}
