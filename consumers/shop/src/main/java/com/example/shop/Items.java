package com.example.shop;

import dev.decorators.logging.Logged;
import dev.decorators.metrics.Timed;
import dev.decorators.security.Authenticated;
import org.springframework.data.repository.CrudRepository;

@Timed("items")
public interface Items extends CrudRepository<Item, Long> {
    @Logged
    long countByName(String name);

    @Override
    @Authenticated(roles = "ADMIN")
    void deleteAll();
}
