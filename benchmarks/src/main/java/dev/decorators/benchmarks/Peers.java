package dev.decorators.benchmarks;

import com.jcabi.aspects.Loggable;
import io.micrometer.core.annotation.Timed;
import org.springframework.cache.annotation.Cacheable;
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
}
