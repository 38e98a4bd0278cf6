package com.example.shop;

import dev.decorators.cache.Memoized;
import dev.decorators.concurrency.Locked;
import dev.decorators.logging.Logged;
import dev.decorators.metrics.Profiled;
import dev.decorators.metrics.Timed;
import dev.decorators.security.Authenticated;
import dev.decorators.transaction.Transacted;
import io.github.resilience4j.retry.annotation.Retry;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicInteger;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.stereotype.Service;
import reactor.core.publisher.Mono;

@Service
public class Shop {
    private final Items items;
    private final AtomicInteger attempts = new AtomicInteger();
    private final AtomicInteger quotes = new AtomicInteger();

    Shop(Items items) {
        this.items = items;
    }

    @Logged
    @Timed
    @Profiled
    @Locked(key = "#name")
    @Transacted
    public long stock(String name) throws IOException {
        items.save(new Item(name));
        if (name.equals("broken")) {
            throw new IOException("dropped");
        }
        return items.countByName(name);
    }

    @Logged
    @Retry(name = "supplier")
    public String restock() {
        if (attempts.incrementAndGet() % 3 != 0) {
            throw new IllegalStateException("busy");
        }
        return "delivered";
    }

    @Memoized
    @PreAuthorize("hasRole('ADMIN')")
    public int quote() {
        return quotes.incrementAndGet();
    }

    @Authenticated
    @Capitalized
    @Logged
    public Mono<String> delivery() {
        return Mono.just("tomorrow");
    }
}
