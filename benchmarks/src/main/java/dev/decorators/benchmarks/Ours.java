package dev.decorators.benchmarks;

import static java.lang.annotation.ElementType.METHOD;
import static java.lang.annotation.RetentionPolicy.RUNTIME;

import dev.decorators.DecoratedBy;
import dev.decorators.DecoratedMethod;
import dev.decorators.Decorator;
import dev.decorators.Invoker;
import dev.decorators.cache.Memoized;
import dev.decorators.logging.Logged;
import dev.decorators.metrics.Timed;
import dev.decorators.observation.Observed;
import dev.decorators.resilience.Retried;
import dev.decorators.resilience.TimeLimited;
import dev.decorators.security.Authenticated;
import dev.decorators.transaction.Transacted;
import java.lang.annotation.Retention;
import java.lang.annotation.Target;
import java.util.concurrent.CompletableFuture;

/** The beans of our side. */
public final class Ours {

    private Ours() {}

    /** A user's decorator that only calls on. */
    @Retention(RUNTIME)
    @Target(METHOD)
    @DecoratedBy(Passing.class)
    public @interface Passed {}

    static final class Passing implements Decorator<Passed> {
        @Override
        public Invoker decorate(Passed annotation, DecoratedMethod method, Invoker next) {
            // Not next itself, which would add nothing to a call.
            return call -> next.invoke(call);
        }
    }

    static class PassThrough implements Work {
        @Override
        @Passed
        public int work(int number) {
            return number + 1;
        }
    }

    static class LoggedOff implements Work {
        @Override
        @Logged(level = org.slf4j.event.Level.DEBUG)
        public int work(int number) {
            return number + 1;
        }
    }

    static class LoggedOn implements Work {
        @Override
        @Logged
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
        @Authenticated
        public int work(int number) {
            return number + 1;
        }
    }

    static class InTransaction implements Work {
        @Override
        @Transacted
        public int work(int number) {
            return number + 1;
        }
    }

    static class Stacked implements Work {
        @Override
        @Authenticated
        @Logged(level = org.slf4j.event.Level.DEBUG)
        @Timed
        @Transacted
        public int work(int number) {
            return number + 1;
        }
    }

    static class Remembering implements Work {
        @Override
        @Memoized
        public int work(int number) {
            return number + 1;
        }
    }

    static class Retrying extends Flaky {
        @Override
        @Retried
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
        @TimeLimited("1s")
        public CompletableFuture<Integer> work(int number) {
            return CompletableFuture.completedFuture(number + 1);
        }
    }
}
