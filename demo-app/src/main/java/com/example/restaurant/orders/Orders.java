package com.example.restaurant.orders;

import static java.util.Objects.requireNonNull;

import dev.decorators.logging.Logged;
import dev.decorators.metrics.Profiled;
import dev.decorators.metrics.Timed;
import dev.decorators.security.Authenticated;
import dev.decorators.transaction.Transacted;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.support.GeneratedKeyHolder;
import org.springframework.jdbc.support.KeyHolder;
import org.springframework.stereotype.Service;

@Service
public class Orders {

    private final JdbcClient jdbc;
    private final Menu menu;

    Orders(JdbcClient jdbc, Menu menu) {
        this.jdbc = jdbc;
        this.menu = menu;
    }

    /** Writes each line as it goes, so an unknown dish leaves rows for the transaction to take back. */
    @Authenticated(roles = {"WAITER", "MANAGER"})
    @Logged
    @Timed(logAbove = "250ms")
    @Transacted
    public Order place(List<String> dishes) throws UnknownDishException {
        KeyHolder key = new GeneratedKeyHolder();
        jdbc.sql("insert into orders default values").update(key);
        long id = requireNonNull(key.getKey()).longValue();
        int cents = 0;
        for (String name : dishes) {
            Dish dish = menu.dishes().stream()
                    .filter(offered -> offered.name().equals(name))
                    .findFirst()
                    .orElseThrow(() -> new UnknownDishException(name));
            jdbc.sql("insert into line(order_id, dish, cents) values (?, ?, ?)")
                    .params(id, name, dish.cents())
                    .update();
            cents += dish.cents();
        }
        return new Order(id, dishes, cents);
    }

    /** The latest orders, newest first. */
    @Transacted(readOnly = true)
    public List<Order> latest(int limit) {
        Map<Long, List<Dish>> lines = new LinkedHashMap<>();
        jdbc.sql("""
                        select latest.id, dish, cents
                        from (select id from orders order by id desc limit ?) latest
                        left join line on order_id = latest.id
                        order by latest.id desc, line.id""").param(limit).query(row -> {
            List<Dish> dishes = lines.computeIfAbsent(row.getLong("id"), id -> new ArrayList<>());
            String name = row.getString("dish");
            if (name != null) {
                dishes.add(new Dish(name, row.getInt("cents")));
            }
        });
        return lines.entrySet().stream()
                .map(order -> orderOf(order.getKey(), order.getValue()))
                .toList();
    }

    @Authenticated(roles = "MANAGER")
    @Profiled
    @Transacted(readOnly = true)
    public Takings takings() {
        return jdbc.sql("select (select count(*) from orders), (select coalesce(sum(cents), 0) from line)")
                .query((row, number) -> new Takings(row.getLong(1), row.getLong(2)))
                .single();
    }

    private static Order orderOf(long id, List<Dish> lines) {
        return new Order(
                id,
                lines.stream().map(Dish::name).toList(),
                lines.stream().mapToInt(Dish::cents).sum());
    }

    /** All orders, summed. */
    public record Takings(long orders, long cents) {}
}
