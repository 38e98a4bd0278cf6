package dev.decorators.differential;

import com.github.benmanes.caffeine.cache.Caffeine;
import dev.decorators.cache.Memoized;
import dev.decorators.cache.Memos;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.caffeine.CaffeineCacheManager;
import org.springframework.cache.interceptor.SimpleKeyGenerator;
import org.springframework.cache.transaction.TransactionAwareCacheManagerProxy;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.security.access.prepost.PostFilter;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.transaction.annotation.Transactional;
import reactor.core.publisher.Mono;

/** One bean twice for {@link CacheTest}: with {@code @Cacheable} on a transaction-aware Caffeine, and with ours. */
@Configuration(proxyBeanMethods = false)
@EnableCaching
@EnableMethodSecurity
class CacheShops {

    @Bean
    CacheManager cacheManager() {
        CaffeineCacheManager caffeine = new CaffeineCacheManager();
        caffeine.setAsyncCacheMode(true);
        caffeine.registerCustomCache("once", Caffeine.newBuilder().build());
        caffeine.registerCustomCache(
                "brief",
                Caffeine.newBuilder().expireAfterWrite(Duration.ofMillis(30)).build());
        return new TransactionAwareCacheManagerProxy(caffeine);
    }

    interface Shop {
        Object one(Object argument) throws Exception;

        Object many(Object... arguments) throws Exception;

        Optional<String> optional() throws Exception;

        Object once() throws Exception;

        Object brief() throws Exception;

        CompletableFuture<Object> future();

        Mono<Object> mono();

        Object stored() throws Exception;

        Object guarded() throws Exception;

        List<String> own() throws Exception;

        Map<String, Integer> ownByName() throws Exception;

        void forget(Object argument);

        void forgetAll();

        /** Sets what every method does, and starts counting afresh. */
        void will(Callable<?> work);

        int runs();
    }

    abstract static class Counting implements Shop {
        private final AtomicInteger runs = new AtomicInteger();
        private volatile Callable<?> work;

        @Override
        public void will(Callable<?> next) {
            work = next;
            runs.set(0);
        }

        @Override
        public int runs() {
            return runs.get();
        }

        @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
        <T> T run() throws Exception {
            runs.incrementAndGet();
            return (T) work.call();
        }
    }

    static class Theirs extends Counting {
        @Autowired
        private CacheManager caches;

        @Override
        @Cacheable("optional")
        public Optional<String> optional() throws Exception {
            return run();
        }

        @Override
        @Cacheable("one")
        public Object one(Object argument) throws Exception {
            return run();
        }

        @Override
        @Cacheable("many")
        public Object many(Object... arguments) throws Exception {
            return run();
        }

        @Override
        @Cacheable(cacheNames = "once", sync = true)
        public Object once() throws Exception {
            return run();
        }

        @Override
        @Cacheable("brief")
        public Object brief() throws Exception {
            return run();
        }

        @Override
        @Cacheable("future")
        public CompletableFuture<Object> future() {
            return Mono.fromCallable(this::run).toFuture();
        }

        @Override
        @Cacheable("mono")
        public Mono<Object> mono() {
            return Mono.fromCallable(this::run);
        }

        @Override
        @Cacheable("stored")
        @Transactional
        public Object stored() throws Exception {
            return run();
        }

        @Override
        @Cacheable("guarded")
        @PreAuthorize("authentication.name == 'ada'")
        public Object guarded() throws Exception {
            return run();
        }

        @Override
        @Cacheable("own")
        @PostFilter("filterObject == authentication.name")
        public List<String> own() throws Exception {
            return run();
        }

        @Override
        @Cacheable("ownByName")
        @PostFilter("filterObject.key == authentication.name")
        public Map<String, Integer> ownByName() throws Exception {
            return run();
        }

        @Override
        public void forget(Object argument) {
            caches.getCache("one").evict(SimpleKeyGenerator.generateKey(argument));
        }

        @Override
        public void forgetAll() {
            caches.getCacheNames().forEach(name -> caches.getCache(name).clear());
        }
    }

    static class Ours extends Counting {
        @Autowired
        private Memos memos;

        @Override
        @Memoized
        public Optional<String> optional() throws Exception {
            return run();
        }

        @Override
        @Memoized
        public Object one(Object argument) throws Exception {
            return run();
        }

        @Override
        @Memoized
        public Object many(Object... arguments) throws Exception {
            return run();
        }

        @Override
        @Memoized
        public Object once() throws Exception {
            return run();
        }

        @Override
        @Memoized(ttl = "30ms")
        public Object brief() throws Exception {
            return run();
        }

        @Override
        @Memoized
        public CompletableFuture<Object> future() {
            return Mono.fromCallable(this::run).toFuture();
        }

        @Override
        @Memoized
        public Mono<Object> mono() {
            return Mono.fromCallable(this::run);
        }

        @Override
        @Memoized
        @Transactional
        public Object stored() throws Exception {
            return run();
        }

        @Override
        @Memoized
        @PreAuthorize("authentication.name == 'ada'")
        public Object guarded() throws Exception {
            return run();
        }

        @Override
        @Memoized
        @PostFilter("filterObject == authentication.name")
        public List<String> own() throws Exception {
            return run();
        }

        @Override
        @Memoized
        @PostFilter("filterObject.key == authentication.name")
        public Map<String, Integer> ownByName() throws Exception {
            return run();
        }

        @Override
        public void forget(Object argument) {
            memos.evict(this, "one", argument);
        }

        @Override
        public void forgetAll() {
            memos.evict(this);
        }
    }
}
