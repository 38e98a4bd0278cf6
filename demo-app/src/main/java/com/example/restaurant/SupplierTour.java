package com.example.restaurant;

import static com.example.restaurant.Narration.heading;
import static com.example.restaurant.Narration.say;

import com.example.restaurant.supplier.Fishmonger;
import com.example.restaurant.supplier.Phone;
import java.util.List;
import org.springframework.stereotype.Component;

/** The part of the tour in which the supplier lets the restaurant down. */
@Component
class SupplierTour {

    private final Fishmonger fishmonger;

    SupplierTour(Fishmonger fishmonger) {
        this.fishmonger = fishmonger;
    }

    void walk() {
        heading("@Recovered @Retried @TimeLimited get a price out of a flaky supplier");
        for (Phone.Mood mood : List.of(Phone.Mood.FLAKY, Phone.Mood.SWAMPED)) {
            Phone phone = new Phone(mood);
            Fishmonger.Price price = fishmonger.price(phone);
            say(phone.attempts() + ": " + (price.fallback() ? "the last known price" : "today's price") + " is "
                    + price.cents() + " cents");
        }
    }
}
