package com.example.restaurant.till;

import dev.decorators.logging.Logged;
import dev.decorators.logging.Masked;
import org.springframework.stereotype.Service;

@Service
public class Till {

    /** Whether the card's number passes the Luhn check. */
    @Logged
    public boolean accepts(String holder, @Masked String cardNumber) {
        int sum = 0;
        for (int place = 0; place < cardNumber.length(); place++) {
            int digit = Character.digit(cardNumber.charAt(cardNumber.length() - 1 - place), 10);
            if (digit < 0) {
                return false;
            }
            sum += place % 2 == 0 ? digit : digit * 2 % 10 + digit / 5;
        }
        return !cardNumber.isEmpty() && sum % 10 == 0;
    }

    /** A point per whole euro. */
    @Doubled
    public int loyaltyPoints(int cents) {
        return cents / 100;
    }
}
