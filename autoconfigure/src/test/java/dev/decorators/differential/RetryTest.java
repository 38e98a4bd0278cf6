package dev.decorators.differential;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.decorators.resilience.Recovered;
import dev.decorators.resilience.Retried;
import dev.decorators.support.InEveryMode;
import dev.decorators.support.Mark;
import dev.decorators.support.Trail;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.resilience.annotation.EnableResilientMethods;
import org.springframework.resilience.annotation.Retryable;
import org.springframework.security.access.AccessDeniedException;
import reactor.core.publisher.Flux;

/** {@code @Retried} beside Spring's {@code @Retryable}: the same, but for what the manual lists. */
class RetryTest extends InEveryMode {

    private static final List<Object> STEPS = List.of(
            "ok",
            new IOException(),
            new IllegalStateException(),
            new IllegalStateException(new IOException()),
            new IOException(new ArithmeticException()),
            new AccessDeniedException("no"));

    static class Partner {
        public Object run(Callable<Object> work) throws Exception {
            return work.call();
        }

        public CompletableFuture<Object> future(AtomicInteger runs) {
            runs.incrementAndGet();
            return CompletableFuture.failedFuture(new IOException());
        }

        public Flux<String> stream() {
            return Flux.just("a").concatWith(Flux.error(new IOException()));
        }
    }

    @Retried(attempts = 4, delay = "0", on = IOException.class, except = ArithmeticException.class)
    static class Ours extends Partner {}

    @Retryable(maxRetries = 3, delay = 0, includes = IOException.class, excludes = ArithmeticException.class)
    static class Springs extends Partner {
        @Override
        public Object run(Callable<Object> work) throws Exception {
            return super.run(work);
        }

        @Override
        public CompletableFuture<Object> future(AtomicInteger runs) {
            return super.future(runs);
        }

        @Override
        public Flux<String> stream() {
            return super.stream();
        }
    }

    @EnableResilientMethods
    static class Mixed {
        @Recovered("spare")
        @Mark("attempt")
        @Retryable(maxRetries = 1, delay = 0)
        public String run(AtomicInteger runs) {
            runs.incrementAndGet();
            throw new AssertionError("Spring retries even this");
        }

        @Recovered("spare")
        @Retryable(maxRetries = 1, delay = 0)
        public String fail(AtomicInteger runs) {
            throw new IllegalStateException("run " + runs.incrementAndGet());
        }

        private String spare(AtomicInteger runs, Exception failure) {
            return failure.getMessage();
        }
    }

    /** What the caller gets, and after how many runs. */
    private static List<Object> play(Partner partner, List<Object> script) {
        Iterator<Object> steps = script.iterator();
        AtomicInteger runs = new AtomicInteger();
        Throwable failure = catchThrowable(() -> partner.run(() -> {
            runs.incrementAndGet();
            if (steps.next() instanceof Exception step) {
                throw step;
            }
            return "ok";
        }));
        return List.of(failure == null ? "ok" : failure, runs.get());
    }

    @Test
    void sameRunsAndFailuresButForTheListedDifferences() {
        app(Mixed.class, Ours.class, Springs.class).run(context -> {
            Partner ours = context.getBean(Ours.class);
            Partner springs = context.getBean(Springs.class);
            Random random = new Random(14);
            for (int round = 0; round < 60; round++) {
                List<Object> script = Stream.generate(() -> STEPS.get(random.nextInt(STEPS.size())))
                        .limit(4)
                        .toList();
                assertThat(play(ours, script)).as("%s", script).isEqualTo(play(springs, script));
            }

            assertThat(springs.stream().onErrorComplete().count().block()).isEqualTo(4);
            assertThat(ours.stream().onErrorComplete().count().block()).isOne();
            AtomicInteger runs = new AtomicInteger();
            catchThrowable(springs.future(runs)::join);
            assertThat(runs.getAndSet(0)).isOne();
            catchThrowable(ours.future(runs)::join);
            assertThat(runs.getAndSet(0)).isEqualTo(4);

            Mixed mixed = context.getBean(Mixed.class);
            assertThat(catchThrowable(() -> mixed.run(runs))).isInstanceOf(AssertionError.class);
            assertThat(runs.getAndSet(0)).isEqualTo(2);
            assertThat(Trail.of(context).take())
                    .filteredOn(step -> step.contains("attempt"))
                    .hasSize(2);
            assertThat(mixed.fail(runs)).isEqualTo("run 2");
        });
    }
}
