package com.example.restaurant;

import static com.example.restaurant.Narration.heading;
import static com.example.restaurant.Narration.say;

import com.example.restaurant.tables.Booking;
import com.example.restaurant.tables.Bookings;
import com.example.restaurant.tables.Terrace;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.util.List;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** The part of the tour that a proxy cannot show: decorators on calls that a bean makes to itself. */
@Component
class SelfCallTour {

    private static final int SEATS = 25;

    private final Terrace terrace;
    private final Bookings bookings;
    private final JdbcClient jdbc;
    private final MeterRegistry meters;

    SelfCallTour(Terrace terrace, Bookings bookings, JdbcClient jdbc, MeterRegistry meters) {
        this.terrace = terrace;
        this.bookings = bookings;
        this.jdbc = jdbc;
        this.meters = meters;
    }

    void walk() {
        heading("@Memoized reaches a recursion, so each size is worked out once");
        say(SEATS + " seats can be laid out in " + terrace.layouts(SEATS) + " ways");
        Timer runs = meters.find("method.timed").tag("method", "layouts").timer();
        if (runs != null && runs.count() > 0) {
            say("Runs that @Timed saw: " + runs.count());
        }

        heading("@Transacted(propagation = REQUIRES_NEW) on a self-call outlives its caller's rollback");
        for (String guest : List.of("Ada", "Grace")) {
            try {
                bookings.book(new Booking(guest, 1));
                say(guest + " has table 1");
            } catch (DuplicateKeyException taken) {
                say(guest + " is too late for table 1. Rolled back.");
            }
        }
        say("Bookings stored: " + guests("select guest from booking"));
        say("Enquiries stored: " + guests("select guest from enquiry order by id"));
    }

    private List<?> guests(String query) {
        return jdbc.sql(query).query().singleColumn();
    }
}
