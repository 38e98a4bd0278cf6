package com.example.restaurant;

import static com.example.restaurant.Narration.heading;
import static com.example.restaurant.Narration.say;

import com.example.restaurant.kitchen.Kitchen;
import com.example.restaurant.kitchen.Printer;
import com.example.restaurant.orders.Order;
import com.example.restaurant.orders.Orders;
import com.example.restaurant.orders.UnknownDishException;
import com.example.restaurant.till.Keypad;
import com.example.restaurant.till.Till;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.context.event.EventListener;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.stereotype.Component;

/** Opens the restaurant by calling each decorator once. Every line comes from a real call. */
@Component
class Tour {

    private final Orders orders;
    private final Kitchen kitchen;
    private final Printer printer;
    private final Till till;
    private final Keypad keypad;
    private final Guestbook guestbook;
    private final MeterRegistry meters;
    private final SelfCallTour selfCalls;
    private final SupplierTour supplier;

    Tour(
            Orders orders,
            Kitchen kitchen,
            Printer printer,
            Till till,
            Keypad keypad,
            Guestbook guestbook,
            MeterRegistry meters,
            SelfCallTour selfCalls,
            SupplierTour supplier) {
        this.orders = orders;
        this.kitchen = kitchen;
        this.printer = printer;
        this.till = till;
        this.keypad = keypad;
        this.guestbook = guestbook;
        this.meters = meters;
        this.selfCalls = selfCalls;
        this.supplier = supplier;
    }

    @EventListener
    void walk(ApplicationReadyEvent ready) throws Throwable {
        heading("@Logged masks a secret");
        till.accepts("Ada", "4242424242424242");

        Order order;
        signInAsManager();
        try {
            order = commitAndRollBack();
            selfCalls.walk();
            supplier.walk();
        } finally {
            SecurityContextHolder.clearContext();
        }

        heading("@Authenticated refuses a caller who is not signed in");
        try {
            say("Nobody refused: " + orders.takings());
        } catch (AuthenticationException refusal) {
            say("Refused: " + refusal.getMessage());
        }

        heading("@Colorize colours status lines on a terminal");
        IntStream.of(240, 120, 20).mapToObj(kitchen::ovenStatus).forEach(Narration::say);

        heading("@Traced shows nested calls, unless decorators.debug is false");
        say("Served: " + kitchen.cook(List.of("pasta", "basil")));

        heading("@Timed compares two ways to measure one text");
        String text = "A fine evening, and the risotto was better still. ".repeat(20_000);
        say(guestbook.countWords(text) + " words in " + timeOf("countWords"));
        say(guestbook.countCharacters(text) + " characters in " + timeOf("countCharacters"));

        heading("@Quietly swallows a failure, and @OnKey registers a handler");
        say("Ticket printed: " + printer.print(order.id(), order.dishes()));
        say("Key p: " + keypad.press('p'));
        say("Ticket printed: " + printer.print(order.id(), order.dishes()));

        heading("@Doubled, the restaurant's own decorator");
        say("A bill of 21 euros earns " + till.loyaltyPoints(2_100) + " points");

        urls("http://127.0.0.1:"
                + ready.getApplicationContext().getEnvironment().getProperty("local.server.port"));
    }

    private static void signInAsManager() {
        SecurityContextHolder.getContext()
                .setAuthentication(UsernamePasswordAuthenticationToken.authenticated(
                        "manager", null, AuthorityUtils.createAuthorityList("ROLE_MANAGER")));
    }

    private Order commitAndRollBack() throws UnknownDishException {
        heading("@Transacted commits, and rolls back on a checked exception");
        Order order = orders.place(List.of("Minestrone", "Risotto"));
        say("Committed. Orders stored: " + orders.takings().orders());
        try {
            orders.place(List.of("Minestrone", "Unicorn"));
        } catch (UnknownDishException unknown) {
            say("Rolled back. Orders stored: " + orders.takings().orders());
        }
        return order;
    }

    private String timeOf(String method) {
        Timer timer = meters.find("method.timed").tag("method", method).timer();
        return timer == null || timer.count() == 0
                ? "an unknown time, since @Timed is not running"
                : String.format(Locale.ROOT, "%.3f ms", timer.mean(TimeUnit.MILLISECONDS));
    }

    private static void urls(String base) {
        heading("Try these");
        say(base + "/");
        say(base + "/api/menu");
        say(base + "/actuator/decorators");
        say(base + "/actuator/metrics/method.timed");
        say("curl -u waiter:waiter -H 'Content-Type: application/json' -d '{\"dishes\":[\"Risotto\"]}' " + base
                + "/api/orders");
        say("curl -u manager:manager " + base + "/api/takings");
    }
}
