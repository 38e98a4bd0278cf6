package dev.decorators.benchmarks;

import static java.lang.annotation.ElementType.METHOD;
import static java.lang.annotation.RetentionPolicy.RUNTIME;

import java.lang.annotation.Retention;
import java.lang.annotation.Target;
import org.aspectj.lang.ProceedingJoinPoint;
import org.aspectj.lang.annotation.Around;
import org.aspectj.lang.annotation.Aspect;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Aspects as a Spring team writes them by hand. */
public final class Aspects {

    private Aspects() {}

    /** The twin of {@link Ours.Passed}. */
    @Retention(RUNTIME)
    @Target(METHOD)
    public @interface Passed {}

    /** Logs a call at DEBUG. */
    @Retention(RUNTIME)
    @Target(METHOD)
    public @interface Log {}

    @Aspect
    static class Passing {
        @Around("@annotation(passed)")
        public @Nullable Object pass(ProceedingJoinPoint call, Passed passed) throws Throwable {
            return call.proceed();
        }
    }

    @Aspect
    static class Logging {
        private static final Logger LOG = LoggerFactory.getLogger(Logging.class);

        @Around("@annotation(log)")
        public @Nullable Object log(ProceedingJoinPoint call, Log log) throws Throwable {
            if (!LOG.isDebugEnabled()) {
                return call.proceed();
            }
            Object result = call.proceed();
            LOG.debug("{}{} -> {}", call.getSignature().getName(), call.getArgs(), result);
            return result;
        }
    }
}
