package com.example.restaurant;

import dev.decorators.metrics.Timed;
import org.springframework.stereotype.Service;

@Service
public class Guestbook {

    @Timed
    public int countWords(String text) {
        return text.isBlank() ? 0 : text.strip().split("\\s+").length;
    }

    @Timed
    public int countCharacters(String text) {
        return text.codePointCount(0, text.length());
    }
}
