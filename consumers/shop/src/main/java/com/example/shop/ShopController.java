package com.example.shop;

import dev.decorators.security.Authenticated;
import dev.decorators.transaction.Transacted;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Mono;

@RestController
class ShopController {
    private final Shop shop;

    ShopController(Shop shop) {
        this.shop = shop;
    }

    @GetMapping("/restock")
    @Authenticated(roles = "ADMIN")
    @Transacted
    String restock() {
        return shop.restock();
    }

    @GetMapping("/delivery")
    Mono<String> delivery() {
        return shop.delivery();
    }
}
