package dev.decorators.behaviour;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.decorators.resilience.Recovered;
import dev.decorators.resilience.Retried;
import dev.decorators.resilience.TimeLimitException;
import dev.decorators.resilience.TimeLimited;
import dev.decorators.support.Door;
import dev.decorators.support.InEveryMode;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.channels.ClosedByInterruptException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.slf4j.MDC;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.authentication.BadCredentialsException;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContextHolder;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Retry, time limit and fallback: each scenario runs on every kind of result. */
class ResilienceTest extends InEveryMode {

    private final MeterRegistry meters = new SimpleMeterRegistry();

    /** Work that gives null hangs until it is interrupted or cancelled. */
    static class Plain {
        final AtomicInteger stopped = new AtomicInteger();

        public int stopped() {
            return stopped.get();
        }

        public String now(Callable<String> work) throws Exception {
            String value = work.call();
            try {
                return value != null ? value : new CompletableFuture<String>().get();
            } catch (InterruptedException interrupt) {
                stopped.incrementAndGet();
                throw interrupt;
            }
        }

        public CompletableFuture<String> future(Callable<String> work) {
            return later(work).toFuture();
        }

        public Mono<String> mono(Callable<String> work) {
            return later(work);
        }

        public Flux<String> flux(Callable<String> work) {
            return later(work).flux();
        }

        private Mono<String> later(Callable<String> work) {
            Mono<String> hanging = Mono.<String>never().doOnCancel(stopped::incrementAndGet);
            try {
                String value = work.call();
                return value == null ? hanging : Mono.just(value).hide();
            } catch (Throwable failure) {
                // So that it comes on another thread.
                return Mono.delay(Duration.ofMillis(1)).then(Mono.error(failure));
            }
        }
    }

    @Retried(
            delay = "1ms",
            on = {IOException.class, RuntimeException.class},
            except = ArithmeticException.class)
    static class Retrying extends Plain {}

    @TimeLimited("30ms")
    static class Limiting extends Plain {}

    static class Stacked extends Plain {
        @Override
        @Recovered("spare")
        @Retried(attempts = 2, delay = "0")
        @TimeLimited("${limit}")
        public String now(Callable<String> work) throws Exception {
            return super.now(work);
        }

        @Override
        @Recovered("spareFuture")
        @Retried(attempts = 2, delay = "0")
        @TimeLimited("${limit}")
        public CompletableFuture<String> future(Callable<String> work) {
            return super.future(work);
        }

        @Override
        @Recovered("spareMono")
        @Retried(attempts = 2, delay = "0")
        @TimeLimited("${limit}")
        public Mono<String> mono(Callable<String> work) {
            return super.mono(work);
        }

        @Override
        @Recovered("spareFlux")
        @Retried(attempts = 2, delay = "0")
        @TimeLimited("${limit}")
        public Flux<String> flux(Callable<String> work) {
            return super.flux(work);
        }

        private String spare(Callable<String> work, Exception failure) throws Exception {
            return work.call() + " after " + failure.getClass().getSimpleName();
        }

        CompletableFuture<String> spareFuture(Callable<String> work, Exception failure) {
            return spareMono(work, failure).toFuture();
        }

        protected Mono<String> spareMono(Callable<String> work, Throwable failure) {
            return Mono.fromCallable(() -> spare(work, (Exception) failure));
        }

        public Flux<String> spareFlux(Callable<String> work, Exception failure) {
            return spareMono(work, failure).flux();
        }
    }

    enum Kind {
        NOW,
        FUTURE,
        MONO,
        FLUX;

        String get(Plain bean, Callable<String> work) throws Throwable {
            try {
                return switch (this) {
                    case NOW -> bean.now(work);
                    case FUTURE ->
                        bean.future(work)
                                .handle(Kind::held)
                                .get(20, TimeUnit.SECONDS)
                                .call();
                    case MONO ->
                        bean.mono(work)
                                .toFuture()
                                .handle(Kind::held)
                                .get(20, TimeUnit.SECONDS)
                                .call();
                    case FLUX ->
                        bean.flux(work)
                                .single()
                                .toFuture()
                                .handle(Kind::held)
                                .get(20, TimeUnit.SECONDS)
                                .call();
                };
            } catch (Held held) {
                throw held.getCause();
            }
        }

        /** Hands on a failure exactly as a callback sees it. */
        private static Callable<String> held(String value, Throwable failure) {
            return () -> {
                if (failure != null) {
                    throw new Held(failure);
                }
                return value;
            };
        }
    }

    @SuppressWarnings("serial")
    private static final class Held extends Exception {
        Held(Throwable failure) {
            super(failure);
        }
    }

    /** Gives or throws its steps in turn, and notes for whom. */
    static final class Script implements Callable<String> {
        final List<String> runs = new CopyOnWriteArrayList<>();
        private final Object[] steps;

        Script(Object... steps) {
            this.steps = steps;
        }

        @Override
        public String call() throws Exception {
            Authentication caller = SecurityContextHolder.getContext().getAuthentication();
            Object step = steps[Math.min(runs.size(), steps.length - 1)];
            runs.add((caller == null ? null : caller.getName()) + " " + MDC.get("order"));
            if (step instanceof Error error) {
                throw error;
            }
            if (step instanceof Exception failure) {
                throw failure;
            }
            return step.equals("hang") ? null : (String) step;
        }
    }

    interface Scenario {
        void run(Kind kind, Plain bean) throws Throwable;
    }

    private void onEveryKind(Class<? extends Plain> type, Scenario... scenarios) {
        onEveryKind(type, "1m", scenarios);
    }

    private void onEveryKind(Class<? extends Plain> type, String limit, Scenario... scenarios) {
        appWithAnyWoven(type)
                .withPropertyValues("limit=" + limit)
                .withBean(MeterRegistry.class, () -> meters)
                .run(context -> {
                    for (Kind kind : Kind.values()) {
                        for (Scenario scenario : scenarios) {
                            meters.clear();
                            try {
                                scenario.run(kind, context.getBean(type));
                            } catch (Throwable failure) {
                                throw new AssertionError("On " + kind + ": " + failure, failure);
                            }
                            assertThat(Thread.interrupted()).isFalse();
                        }
                    }
                });
    }

    private double count(String name, Kind kind, String... tags) {
        return meters.get(name)
                .tag("method", kind.name().toLowerCase())
                .tags(tags)
                .counter()
                .count();
    }

    @AfterEach
    void signOut() {
        SecurityContextHolder.clearContext();
        MDC.clear();
    }

    @Test
    void retriesWhatIsListedAndGivesTheLastFailureItself() {
        onEveryKind(
                Retrying.class,
                (kind, bean) -> {
                    Script script = new Script(new IOException("one"), new Exception(new IOException()), "ok");
                    assertThat(kind.get(bean, script)).isEqualTo("ok");
                    assertThat(count(
                                    "decorators.retries",
                                    kind,
                                    "class",
                                    Retrying.class.getName(),
                                    "exception",
                                    "IOException"))
                            .isOne();
                    assertThat(count("decorators.retries", kind, "exception", "Exception"))
                            .isOne();
                },
                (kind, bean) -> {
                    IOException last = new IOException("three");
                    Script script = new Script(new IOException(), new IOException(), last, "ok");
                    assertThatThrownBy(() -> kind.get(bean, script))
                            .isSameAs(last)
                            .hasNoSuppressedExceptions();
                },
                (kind, bean) -> {
                    for (Exception unlisted : List.of(new Exception(), new IOException(new ArithmeticException()))) {
                        assertThatThrownBy(() -> kind.get(bean, new Script(unlisted, "ok")))
                                .isSameAs(unlisted);
                    }
                });
        assertThat(logs.of(Retrying.class))
                .hasSize(16)
                .first()
                .isEqualTo("now failed in attempt 1 of 3 and is retried in 1 ms: IOException: one");
    }

    @Test
    void givesUpAtTheDeadlineAndStopsTheWork() {
        onEveryKind(Limiting.class, (kind, bean) -> {
            int stopped = bean.stopped();
            assertThatThrownBy(() -> kind.get(bean, new Script("hang")))
                    .isExactlyInstanceOf(TimeLimitException.class)
                    .hasMessage("Limiting." + kind.name().toLowerCase() + " did not finish within 30ms");
            assertThat(bean.stopped()).isEqualTo(stopped + 1);
            assertThat(count("decorators.timeouts", kind, "class", Limiting.class.getName()))
                    .isOne();
        });
    }

    @Test
    void eachAttemptHasItsOwnLimitAndTheFallbackComesLastAllAsTheCaller() {
        SecurityContextHolder.getContext().setAuthentication(new TestingAuthenticationToken("ada", ""));
        MDC.put("order", "17");
        onEveryKind(Stacked.class, "100ms", (kind, bean) -> {
            Script script = new Script(new IOException(), "hang", "spare");
            assertThat(kind.get(bean, script)).isEqualTo("spare after TimeLimitException");
            assertThat(script.runs).containsExactly("ada 17", "ada 17", "ada 17");
            assertThat(count("decorators.recovered", kind, "exception", "TimeLimitException"))
                    .isOne();
        });
        assertThat(logs.eventsOf(Stacked.class))
                .hasSize(4)
                .allSatisfy(line -> assertThat(line.getMDCPropertyMap()).containsEntry("order", "17"));
    }

    @Test
    void failingFallbackKeepsBothFailuresAndWhatIsNoFaultPasses() {
        onEveryKind(
                Stacked.class,
                (kind, bean) -> {
                    Exception first = new IOException("method");
                    Exception second = new IllegalStateException("fallback");
                    assertThatThrownBy(() -> kind.get(bean, new Script(first, first, second)))
                            .isSameAs(second);
                    assertThat(second.getSuppressed()).containsExactly(first);
                },
                (kind, bean) -> {
                    for (Throwable passing : List.of(
                            new AssertionError(),
                            new IllegalStateException(new OutOfMemoryError()),
                            new AccessDeniedException("no"),
                            new IllegalStateException(new BadCredentialsException("no")),
                            new InterruptedException(),
                            new IllegalStateException(new ClosedByInterruptException()),
                            new CancellationException())) {
                        Script script = new Script(passing, "ok");
                        assertThatThrownBy(() -> kind.get(bean, script)).isInstanceOf(passing.getClass());
                        assertThat(script.runs).hasSize(1);
                    }
                    assertThat(meters.getMeters()).isEmpty();
                });
    }

    static class Vault {
        @Door("shut")
        public String open() {
            return "gold";
        }
    }

    @EnableAsync
    static class Courier {
        @Recovered("general")
        @Recovered(value = "special", on = IOException.class)
        public String deliver(Callable<String> work) throws Exception {
            return work.call();
        }

        @Async
        @Recovered("returned")
        @Retried(attempts = 2, delay = "0")
        @TimeLimited("100ms")
        public CompletableFuture<String> send(Callable<String> work) throws Exception {
            return CompletableFuture.completedFuture(new Plain().now(work));
        }

        private String general(Callable<String> work) {
            return "general";
        }

        private String special(Callable<String> work, IOException failure) {
            return "special";
        }

        private CompletableFuture<String> returned(Callable<String> work, Exception failure) {
            return CompletableFuture.completedFuture(failure.getClass().getSimpleName());
        }
    }

    @Test
    void fallbacksRepeatAGuardsRefusalPassesAndAsyncWorkIsInterrupted() {
        app(Vault.class, Courier.class)
                .withPropertyValues("decorators.misuse=fail")
                .run(context -> {
                    Courier courier = context.getBean(Courier.class);
                    Vault vault = context.getBean(Vault.class);
                    assertThat(courier.deliver(new Script(new IOException()))).isEqualTo("special");
                    assertThat(courier.deliver(new Script(new Exception(new IOException()))))
                            .isEqualTo("special");
                    assertThat(courier.deliver(new Script(new Exception()))).isEqualTo("general");
                    assertThatThrownBy(() -> courier.deliver(vault::open));
                    assertThatThrownBy(() -> courier.send(vault::open).join());
                    assertThat(logs.of(Courier.class)).isEmpty();
                    assertThat(courier.send(new Script("hang", "ok")).join()).isEqualTo("ok");
                    assertThat(courier.send(new Script("hang")).join()).isEqualTo("TimeLimitException");
                });
    }
}
