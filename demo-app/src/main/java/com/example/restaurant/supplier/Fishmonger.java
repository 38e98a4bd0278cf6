package com.example.restaurant.supplier;

import dev.decorators.resilience.Recovered;
import dev.decorators.resilience.Retried;
import dev.decorators.resilience.TimeLimitException;
import dev.decorators.resilience.TimeLimited;
import dev.decorators.security.Authenticated;
import org.springframework.stereotype.Service;

@Service
public class Fishmonger {

    private volatile int lastCents = 1_800;

    /** Each attempt gets half a second, and the fallback answers after the third. A refusal is not recovered. */
    @Authenticated(roles = {"WAITER", "MANAGER"})
    @Recovered("lastKnownPrice")
    @Retried(on = {Phone.BusyException.class, TimeLimitException.class})
    @TimeLimited("500ms")
    public Price price(Phone phone) {
        int cents = phone.askForPrice();
        lastCents = cents;
        return new Price(cents, false);
    }

    private Price lastKnownPrice(Phone phone) {
        return new Price(lastCents, true);
    }

    /** What a kilo of the day's catch costs. */
    public record Price(int cents, boolean fallback) {}
}
