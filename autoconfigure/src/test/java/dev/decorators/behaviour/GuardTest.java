package dev.decorators.behaviour;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.decorators.logging.Quietly;
import dev.decorators.security.Authenticated;
import dev.decorators.security.Caller;
import dev.decorators.security.CallerSource;
import dev.decorators.security.NotAuthenticatedException;
import dev.decorators.support.Door;
import dev.decorators.support.InEveryMode;
import dev.decorators.support.Mark;
import dev.decorators.support.Trail;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.concurrent.ConcurrentMapCacheManager;
import org.springframework.context.annotation.Bean;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.security.access.AccessDeniedException;

/** Nothing answers a caller who was not let in. */
class GuardTest extends InEveryMode {

    private final AtomicReference<Caller> caller = new AtomicReference<>();
    private final ThreadLocal<Caller> threadsCaller = new ThreadLocal<>();

    interface Vault {
        String secret();

        CompletableFuture<String> later();
    }

    @EnableCaching
    @EnableAsync
    static class SpringAdvice {
        @Bean
        CacheManager cacheManager() {
            return new ConcurrentMapCacheManager();
        }
    }

    static class CachedVault implements Vault {
        @Override
        @Cacheable("vault")
        @Mark
        @Authenticated
        @Door
        public String secret() {
            return "gold";
        }

        @Override
        @Async
        @Authenticated
        public CompletableFuture<String> later() {
            return CompletableFuture.completedFuture(Thread.currentThread().getName());
        }
    }

    @Test
    void guardRunsOnceAndBeforeCacheHit() {
        app(SpringAdvice.class, CachedVault.class)
                .withBean(CallerSource.class, () -> caller::get)
                .run(context -> {
                    Vault vault = context.getBean(Vault.class);
                    caller.set(new Caller("ada", Set.of()));
                    assertThat(vault.secret()).isEqualTo("gold");
                    assertThat(Trail.of(context).take()).containsExactly("door", "mark");
                    caller.set(null);
                    assertThatThrownBy(vault::secret).isInstanceOf(NotAuthenticatedException.class);
                    assertThat(Trail.of(context).take()).isEmpty();
                });
    }

    @Test
    void guardRunsOnTheCallersThreadBeforeAsync() {
        app(SpringAdvice.class, CachedVault.class)
                .withBean(CallerSource.class, () -> threadsCaller::get)
                .run(context -> {
                    Vault vault = context.getBean(Vault.class);
                    threadsCaller.set(new Caller("ada", Set.of()));
                    assertThat(vault.later().join())
                            .isNotEqualTo(Thread.currentThread().getName());
                    threadsCaller.remove();
                    assertThatThrownBy(vault::later).isInstanceOf(NotAuthenticatedException.class);
                });
    }

    static class Shut implements Runnable {
        @Override
        @Door("shut")
        public void run() {}
    }

    @Test
    void noGeneralSettingTurnsGuardsOff() {
        app(Shut.class)
                .withPropertyValues(
                        "spring.aop.auto=false",
                        "decorators.enabled=false",
                        "decorators.debug=false",
                        "decorators.misuse=ignore")
                .run(context ->
                        assertThatThrownBy(context.getBean(Runnable.class)::run).hasMessage("shut"));
    }

    static class Swallowing implements Consumer<Runnable> {
        @Override
        @Quietly
        @Door
        public void accept(Runnable inner) {
            inner.run();
        }
    }

    @Test
    @SuppressWarnings("unchecked")
    void quietlyNeverSwallowsTheRefusalOfAnyGuard() {
        app(Shut.class, Swallowing.class).run(context -> {
            Consumer<Runnable> quiet = context.getBean(Consumer.class);
            Runnable shut = context.getBean(Runnable.class);
            assertThatThrownBy(() -> quiet.accept(shut)).hasMessage("shut");
            assertThatThrownBy(() ->
                            quiet.accept(() -> CompletableFuture.runAsync(shut).join()))
                    .hasRootCauseMessage("shut");
            assertThatThrownBy(() -> quiet.accept(() -> {
                        throw new AccessDeniedException("by Spring Security");
                    }))
                    .isInstanceOf(AccessDeniedException.class);
            quiet.accept(() -> {
                throw new IllegalStateException("shut");
            });
            assertThat(logs.of(Swallowing.class)).hasSize(1);
        });
    }
}
