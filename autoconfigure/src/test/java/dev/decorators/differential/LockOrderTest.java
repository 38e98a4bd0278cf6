package dev.decorators.differential;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.decorators.concurrency.LockTimeoutException;
import dev.decorators.concurrency.Locked;
import dev.decorators.support.InEveryMode;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.concurrent.ConcurrentMapCacheManager;
import org.springframework.context.annotation.Bean;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;

/** Where the lock sits among Spring's advice. */
class LockOrderTest extends InEveryMode {

    @EnableAsync(proxyTargetClass = true)
    @EnableCaching
    static class Enabled {
        @Bean
        CacheManager caches() {
            return new ConcurrentMapCacheManager();
        }
    }

    static class Printer {
        @Async
        @Locked
        public CompletableFuture<Throwable> print(Supplier<Throwable> work) {
            return CompletableFuture.completedFuture(work.get());
        }

        @Cacheable("status")
        @Locked(timeout = "0")
        public String status() {
            return "ready";
        }
    }

    @Test
    void lockIsHeldOnTheAsyncThreadAndKeepsOutACacheHitToo() {
        app(Enabled.class, Printer.class)
                .withPropertyValues("decorators.misuse=fail")
                .run(context -> {
                    Printer printer = context.getBean(Printer.class);
                    printer.status();
                    Supplier<Throwable> fromAnotherThread = () -> CompletableFuture.supplyAsync(
                                    () -> catchThrowable(printer::status), task -> new Thread(task).start())
                            .join();
                    assertThat(printer.print(fromAnotherThread).join()).isInstanceOf(LockTimeoutException.class);
                });
    }
}
