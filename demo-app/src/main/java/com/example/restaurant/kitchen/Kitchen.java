package com.example.restaurant.kitchen;

import dev.decorators.console.Colorize;
import dev.decorators.logging.Traced;
import java.util.List;
import java.util.stream.Collectors;
import org.springframework.stereotype.Service;

@Service
public class Kitchen {

    private static final int HOT = 220;
    private static final int WARM = 100;

    private final Pantry pantry;

    Kitchen(Pantry pantry) {
        this.pantry = pantry;
    }

    @Colorize
    public String ovenStatus(int celsius) {
        if (celsius >= HOT) {
            return "SUCCESS: the oven is hot";
        }
        return celsius >= WARM ? "WARNING: the oven is still warming up" : "ERROR: the oven is cold";
    }

    @Traced
    public String cook(List<String> ingredients) {
        return ingredients.stream().map(pantry::fetch).collect(Collectors.joining(" with "));
    }
}
