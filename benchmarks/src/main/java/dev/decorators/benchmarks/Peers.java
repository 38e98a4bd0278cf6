package dev.decorators.benchmarks;

import com.jcabi.aspects.Loggable;
import io.github.resilience4j.retry.annotation.Retry;
import io.github.resilience4j.timelimiter.annotation.TimeLimiter;
import io.micrometer.core.annotation.Timed;
import io.micrometer.observation.annotation.Observed;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntUnaryOperator;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.resilience.annotation.Retryable;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.transaction.annotation.Transactional;

/** The beans of the other side. */
public final class Peers {

    private Peers() {}

    static class Plain implements Work {
        @Override
        public int work(int number) {
            return number + 1;
        }
    }

    static class PassThrough implements Work {
        @Override
        @Aspects.Passed
        public int work(int number) {
            return number + 1;
        }
    }

    static class LoggedOff implements Work {
        @Override
        @Aspects.Log
        public int work(int number) {
            return number + 1;
        }
    }

    static class LoggedOn implements Work {
        @Override
        @Loggable
        public int work(int number) {
            return number + 1;
        }
    }

    static class Timing implements Work {
        @Override
        @Timed
        public int work(int number) {
            return number + 1;
        }
    }

    static class Guarded implements Work {
        @Override
        @PreAuthorize("isAuthenticated()")
        public int work(int number) {
            return number + 1;
        }
    }

    static class InTransaction implements Work {
        @Override
        @Transactional
        public int work(int number) {
            return number + 1;
        }
    }

    static class Stacked implements Work {
        @Override
        @PreAuthorize("isAuthenticated()")
        @Aspects.Log
        @Timed
        @Transactional
        public int work(int number) {
            return number + 1;
        }
    }

    static class Remembering implements Work {
        @Override
        @Cacheable("work")
        public int work(int number) {
            return number + 1;
        }
    }

    static class Retrying extends Flaky {
        @Override
        @Retry(name = "work")
        public int work(int number) {
            return attempt(number);
        }
    }

    static class SpringRetrying extends Flaky {
        @Override
        @Retryable
        public int work(int number) {
            return attempt(number);
        }
    }

    static class Observing implements Work {
        @Override
        @Observed
        public int work(int number) {
            return number + 1;
        }
    }

    static class Limited implements Awaiting.Later {
        @Override
        @TimeLimiter(name = "work")
        public CompletableFuture<Integer> work(int number) {
            return CompletableFuture.completedFuture(number + 1);
        }
    }

    /** The floor for subclass mode: an override that can be paused, round a decorator that only calls on. */
    static class HandSubclass extends Plain {
        private final IntUnaryOperator decorated = number -> super.work(number);
        private volatile boolean paused;

        @Override
        public int work(int number) {
            return paused ? super.work(number) : decorated.applyAsInt(number);
        }
    }
}
