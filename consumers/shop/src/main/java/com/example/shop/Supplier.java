package com.example.shop;

import dev.decorators.observation.Observed;
import dev.decorators.resilience.Recovered;
import dev.decorators.resilience.Retried;
import dev.decorators.resilience.TimeLimited;
import dev.decorators.transaction.Transacted;
import org.springframework.stereotype.Service;
import reactor.core.publisher.Mono;

/** Never delivers. */
@Service
@Observed(name = "supplies")
public class Supplier {
    private final Items items;

    Supplier(Items items) {
        this.items = items;
    }

    @Recovered("fromCellar")
    @Retried(delay = "1ms")
    @Transacted
    public String order(String name) {
        items.save(new Item(name));
        throw new IllegalStateException("sold out");
    }

    @Recovered("lastPrice")
    @TimeLimited("20ms")
    public Mono<Integer> price(String name) {
        return Mono.never();
    }

    private String fromCellar(String name) {
        return name + " from the cellar, with " + items.countByName(name) + " left over";
    }

    private Mono<Integer> lastPrice(String name) {
        return Mono.just(name.length());
    }
}
