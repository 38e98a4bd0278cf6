package dev.decorators.resilience;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import dev.decorators.support.Heap;
import dev.decorators.support.Threads;
import dev.decorators.test.TestDecorators;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** A time limit's interrupt stays inside the call, and everybody else's is kept. */
@Timeout(120)
class InterruptsTest {

    private static final CompletableFuture<String> DONE = CompletableFuture.completedFuture("done");
    private static final Limits LIMITS = TestDecorators.create().wrap(new Limits());

    static class Limits {
        @TimeLimited("1ms")
        public <T> T racing(Callable<T> work) throws Exception {
            return work.call();
        }

        @TimeLimited("50ms")
        public <T> T brief(Callable<T> work) throws Exception {
            return work.call();
        }

        @TimeLimited("1h")
        public <T> T patient(Callable<T> work) throws Exception {
            return work.call();
        }

        @TimeLimited("50ms")
        @Retried(attempts = 100, delay = "1h")
        public <T> T overAllAttempts(Callable<T> work) throws Exception {
            return work.call();
        }

        @Retried(delay = "1h")
        public <T> T retried(Callable<T> work) throws Exception {
            return work.call();
        }

        @TimeLimited("1h")
        public CompletableFuture<String> patientFuture(CompletableFuture<String> result) {
            return result;
        }

        @TimeLimited("50ms")
        public <T> CompletableFuture<T> briefFuture(CompletableFuture<T> result) {
            return result;
        }
    }

    private static String hang() throws InterruptedException {
        new CountDownLatch(1).await();
        return "never";
    }

    private static String returnOnceInterrupted() {
        while (!Thread.currentThread().isInterrupted()) {
            LockSupport.park();
        }
        return "late";
    }

    @AfterEach
    void noInterruptIsLeft() {
        assertThat(Thread.interrupted()).isFalse();
    }

    @Test
    void methodRunsOnTheCallersThreadAndALateResultIsGiven() throws Exception {
        assertThat(LIMITS.brief(Thread::currentThread)).isSameAs(Thread.currentThread());
        assertThat(LIMITS.brief(InterruptsTest::returnOnceInterrupted)).isEqualTo("late");
    }

    @Test
    void whatTheInterruptedMethodThrewIsSuppressedAndItsFlagTakenBack() {
        IllegalStateException thrown = new IllegalStateException();
        assertThatThrownBy(() -> LIMITS.brief(() -> {
                    returnOnceInterrupted();
                    throw thrown;
                }))
                .isInstanceOf(TimeLimitException.class)
                .hasNoCause()
                .hasSuppressedException(thrown);
    }

    @Test
    void somebodyElsesInterruptOutlastsTheDeadline() throws Exception {
        Thread.currentThread().interrupt();
        LIMITS.racing(() -> {
            // Another limit's end shows that the timer has been past this one.
            return LIMITS.briefFuture(new CompletableFuture<>())
                    .exceptionally(failure -> null)
                    .join();
        });
        assertThat(Thread.interrupted()).isTrue();

        Thread.currentThread().interrupt();
        assertThatThrownBy(() -> LIMITS.brief(InterruptsTest::hang)).isInstanceOf(InterruptedException.class);
    }

    @Test
    void limitsNestAndTheOneThatExpiredIsNamed() throws Exception {
        assertThatThrownBy(() -> LIMITS.brief(() -> LIMITS.patient(InterruptsTest::hang)))
                .hasMessage("Limits.brief did not finish within 50ms");
        assertThatThrownBy(() -> LIMITS.patient(() -> LIMITS.brief(InterruptsTest::hang)))
                .hasMessage("Limits.brief did not finish within 50ms");
        assertThatThrownBy(() -> LIMITS.brief(() -> LIMITS.racing(InterruptsTest::returnOnceInterrupted) + hang()))
                .hasMessage("Limits.brief did not finish within 50ms");
    }

    @Test
    void interruptEndsTheWaitForARetryAndTheFlagStays() {
        Thread caller = Thread.currentThread();
        IOException failure = new IOException();
        Thread interrupter = new Thread(() -> {
            while (caller.getState() != Thread.State.TIMED_WAITING) {
                Thread.yield();
            }
            caller.interrupt();
        });
        assertThatThrownBy(() -> LIMITS.retried(() -> {
                    interrupter.start();
                    throw failure;
                }))
                .isSameAs(failure);
        assertThat(Thread.interrupted()).isTrue();
    }

    @Test
    void limitAboveRetriesEndsThemEvenIfTheMethodHidesTheInterrupt() {
        assertThatThrownBy(() -> LIMITS.overAllAttempts(() -> {
                    throw new IOException();
                }))
                .isInstanceOf(TimeLimitException.class);
        assertThatThrownBy(() -> LIMITS.overAllAttempts(() -> {
                    returnOnceInterrupted();
                    Thread.interrupted();
                    throw new IOException();
                }))
                .isInstanceOf(TimeLimitException.class);
    }

    @Test
    void returnsThatRaceDeadlinesLeaveNoStrayInterrupt() throws Exception {
        AtomicInteger interrupted = new AtomicInteger();
        AtomicInteger inTime = new AtomicInteger();
        Threads.together(16, thread -> {
            Random random = new Random(thread);
            for (int round = 0; round < 300; round++) {
                boolean late = LIMITS.racing(() -> {
                    LockSupport.parkNanos(random.nextInt(3_000_000));
                    return Thread.currentThread().isInterrupted();
                });
                (late ? interrupted : inTime).incrementAndGet();
                if (round % 4 == 0) {
                    Thread.sleep(1);
                }
                assertThat(Thread.currentThread().isInterrupted()).isFalse();
            }
        });
        assertThat(interrupted).hasPositiveValue();
        assertThat(inTime).hasPositiveValue();
    }

    @Test
    void serverThatHangsIsLeftAtTheDeadline() throws IOException {
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0), 0);
        server.createContext("/", neverAnswered -> {});
        server.start();
        try {
            HttpClient client = HttpClient.newHttpClient();
            HttpRequest request = HttpRequest.newBuilder(
                            URI.create("http://127.0.0.1:" + server.getAddress().getPort()))
                    .build();
            assertThatThrownBy(() -> LIMITS.brief(() -> client.send(request, HttpResponse.BodyHandlers.ofString())))
                    .isInstanceOf(TimeLimitException.class);
            var pending = client.sendAsync(request, HttpResponse.BodyHandlers.ofString());
            assertThatThrownBy(() -> LIMITS.briefFuture(pending).get(1, TimeUnit.MINUTES))
                    .hasCauseInstanceOf(TimeLimitException.class);
            assertThat(pending).isCompletedExceptionally();
        } finally {
            server.stop(0);
        }
    }

    @Test
    @Tag("slow")
    void futuresThatEndInTimeLeaveTheHeapFlat() {
        assertThat(LIMITS.patientFuture(DONE)).isSameAs(DONE);
        Heap.assertFlat(10_000_000, call -> LIMITS.patientFuture(DONE));
        Heap.assertFlat(50_000, call -> {
            CompletableFuture<String> pending = new CompletableFuture<>();
            LIMITS.patientFuture(pending);
            pending.complete("soon");
        });
    }
}
