package com.example.restaurant.supplier;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

@RestController
class SupplierController {

    private final Fishmonger fishmonger;

    SupplierController(Fishmonger fishmonger) {
        this.fishmonger = fishmonger;
    }

    @PostMapping("/api/quotes")
    Quote quote(@RequestBody Enquiry request) {
        Phone.Mood mood = request.mood();
        if (mood == null) {
            throw new ResponseStatusException(
                    HttpStatus.BAD_REQUEST, "Send {\"mood\": ...} with one of " + List.of(Phone.Mood.values()));
        }
        Phone phone = new Phone(mood);
        Fishmonger.Price price = fishmonger.price(phone);
        return new Quote(price.cents(), price.fallback(), phone.attempts());
    }

    record Enquiry(Phone.@Nullable Mood mood) {}

    record Quote(int cents, boolean fallback, List<Phone.Attempt> attempts) {}
}
