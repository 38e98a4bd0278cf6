package com.example.restaurant.orders;

import dev.decorators.cache.Memoized;
import java.util.List;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;

@Service
public class Menu {

    private final JdbcClient jdbc;

    Menu(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    @Memoized(ttl = "10m")
    public List<Dish> dishes() {
        return jdbc
                .sql("select name, cents from dish order by cents")
                .query((row, number) -> new Dish(row.getString("name"), row.getInt("cents")))
                .list()
                .stream()
                .toList();
    }
}
