package com.example.restaurant.tables;

import dev.decorators.observation.Observed;
import dev.decorators.transaction.Transacted;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Propagation;

@Service
public class Bookings {

    private final JdbcClient jdbc;
    private final ApplicationEventPublisher events;

    Bookings(JdbcClient jdbc, ApplicationEventPublisher events) {
        this.jdbc = jdbc;
        this.events = events;
    }

    /** Fails with a {@code DuplicateKeyException} if the table is taken. */
    @Observed
    @Transacted
    public void book(Booking booking) {
        noteEnquiry(booking.guest());
        jdbc.sql("insert into booking(table_number, guest) values (?, ?)")
                .params(booking.table(), booking.guest())
                .update();
        events.publishEvent(booking);
    }

    /** Called on {@code this}, and still has a transaction of its own, which outlives a booking that fails. */
    @Transacted(propagation = Propagation.REQUIRES_NEW)
    void noteEnquiry(String guest) {
        jdbc.sql("insert into enquiry(guest) values (?)").param(guest).update();
    }
}
