package com.example.restaurant.kitchen;

import dev.decorators.logging.Traced;
import org.springframework.stereotype.Service;

@Service
public class Pantry {

    @Traced
    public String fetch(String ingredient) {
        return "fresh " + ingredient;
    }
}
