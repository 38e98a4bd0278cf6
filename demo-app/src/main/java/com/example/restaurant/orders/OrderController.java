package com.example.restaurant.orders;

import com.example.restaurant.kitchen.Printer;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.http.ProblemDetail;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

@RestController
@RequestMapping("/api")
class OrderController {

    private static final int MAX_DISHES = 50;

    private final Menu menu;
    private final Orders orders;
    private final Printer printer;

    OrderController(Menu menu, Orders orders, Printer printer) {
        this.menu = menu;
        this.orders = orders;
        this.printer = printer;
    }

    @GetMapping("/menu")
    List<Dish> menu() {
        return menu.dishes();
    }

    @PostMapping("/orders")
    @ResponseStatus(HttpStatus.CREATED)
    Order place(@RequestBody NewOrder request) throws UnknownDishException {
        List<String> dishes = request.dishes();
        if (dishes == null
                || dishes.isEmpty()
                || dishes.size() > MAX_DISHES
                || dishes.stream().anyMatch(Objects::isNull)) {
            throw new ResponseStatusException(
                    HttpStatus.BAD_REQUEST,
                    "Send {\"dishes\": [...]} with 1 to " + MAX_DISHES + " names from /api/menu");
        }
        Order order = orders.place(dishes);
        printer.print(order.id(), order.dishes());
        return order;
    }

    @GetMapping("/orders")
    List<Order> orders(@RequestParam(defaultValue = "" + Integer.MAX_VALUE) int limit) {
        if (limit < 1) {
            throw new ResponseStatusException(HttpStatus.BAD_REQUEST, "Give a limit of 1 or more, or leave it out");
        }
        return orders.latest(limit);
    }

    @GetMapping("/takings")
    Orders.Takings takings() {
        return orders.takings();
    }

    @ExceptionHandler
    ProblemDetail unknownDish(UnknownDishException failure) {
        return ProblemDetail.forStatusAndDetail(HttpStatus.UNPROCESSABLE_CONTENT, failure.getMessage());
    }

    record NewOrder(@Nullable List<String> dishes) {}
}
