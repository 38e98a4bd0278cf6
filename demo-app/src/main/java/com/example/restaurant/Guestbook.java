package com.example.restaurant;

import com.example.restaurant.tables.Booking;
import dev.decorators.logging.Logged;
import dev.decorators.metrics.Timed;
import org.springframework.context.event.EventListener;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

@Service
public class Guestbook {

    private final JdbcClient jdbc;

    Guestbook(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    /** Decorators go with Spring's own annotations: the listener is outside them, and the transaction inside. */
    @EventListener
    @Logged
    @Transactional
    public void enter(Booking booking) {
        jdbc.sql("merge into guestbook values (?)").param(booking.guest()).update();
    }

    @Timed
    public int countWords(String text) {
        return text.isBlank() ? 0 : text.strip().split("\\s+").length;
    }

    @Timed
    public int countCharacters(String text) {
        return text.codePointCount(0, text.length());
    }
}
