package dev.decorators.benchmarks;

import io.github.resilience4j.spring6.retry.configure.RetryConfiguration;
import io.github.resilience4j.spring6.retry.configure.RetryConfigurationProperties;
import io.github.resilience4j.spring6.timelimiter.configure.TimeLimiterConfiguration;
import io.github.resilience4j.spring6.timelimiter.configure.TimeLimiterConfigurationProperties;
import io.micrometer.core.aop.TimedAspect;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.micrometer.observation.ObservationRegistry;
import io.micrometer.observation.aop.ObservedAspect;
import java.util.concurrent.TimeUnit;
import org.aopalliance.intercept.MethodInterceptor;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.caffeine.CaffeineCacheManager;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.resilience.annotation.EnableResilientMethods;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.annotation.EnableTransactionManagement;
import org.springframework.transaction.support.AbstractPlatformTransactionManager;
import org.springframework.transaction.support.DefaultTransactionStatus;

/** What the sides need round their beans. Each application gets only the parts that its side names. */
final class Setups {

    private Setups() {}

    static class Timing {
        @Bean
        TimedAspect timedAspect(MeterRegistry registry) {
            return new TimedAspect(registry);
        }
    }

    static class Observing {
        @Bean
        ObservedAspect observedAspect(ObservationRegistry registry) {
            return new ObservedAspect(registry);
        }
    }

    @Import({RetryConfiguration.class, RetryConfigurationProperties.class})
    static class Retries {}

    @Import({TimeLimiterConfiguration.class, TimeLimiterConfigurationProperties.class})
    static class TimeLimits {}

    @EnableResilientMethods(proxyTargetClass = true)
    static class SpringRetries {}

    @EnableMethodSecurity
    static class MethodSecurity {}

    @EnableCaching
    static class Caching {
        /** Bounded like {@code @Memoized}. */
        @Bean
        CacheManager cacheManager() {
            CaffeineCacheManager caches = new CaffeineCacheManager();
            caches.setCacheSpecification("maximumSize=10000");
            return caches;
        }
    }

    @EnableTransactionManagement(proxyTargetClass = true)
    static class Transactions {}

    /** The floor: a class proxy with one empty interceptor. */
    static class BareProxy {
        @Bean
        Work work() {
            return proxy(invocation -> invocation.proceed());
        }
    }

    /** The floor for timing: that proxy, two readings of the clock, and a timer that is at hand. */
    static class TimerByHand {
        @Bean
        Work work(MeterRegistry registry) {
            Timer timer = registry.timer("method.timed");
            return proxy(invocation -> {
                long start = System.nanoTime();
                try {
                    return invocation.proceed();
                } finally {
                    timer.record(System.nanoTime() - start, TimeUnit.NANOSECONDS);
                }
            });
        }
    }

    private static Work proxy(MethodInterceptor interceptor) {
        ProxyFactory factory = new ProxyFactory(new Peers.Plain());
        factory.setProxyTargetClass(true);
        factory.addAdvice(interceptor);
        return (Work) factory.getProxy();
    }

    /** Goes through all of Spring's motions and stores nothing. */
    static class IdleTransactionManager extends AbstractPlatformTransactionManager {
        private static final long serialVersionUID = 1L;

        @Override
        protected Object doGetTransaction() {
            return this;
        }

        @Override
        protected void doBegin(Object transaction, TransactionDefinition definition) {}

        @Override
        protected void doCommit(DefaultTransactionStatus status) {}

        @Override
        protected void doRollback(DefaultTransactionStatus status) {}
    }
}
