package com.example.restaurant.kitchen;

import com.example.restaurant.till.OnKey;
import dev.decorators.concurrency.Locked;
import dev.decorators.logging.Quietly;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Service;

/** Prints tickets for the cooks, to its logger at DEBUG. It starts the day without paper. */
@Service
public class Printer {

    private static final Logger PAPER = LoggerFactory.getLogger(Printer.class);

    private boolean loaded;
    private long tickets;

    /** Two tickets must not interleave, and an order that is stored must not fail for want of paper. */
    @Quietly(OutOfPaperException.class)
    @Locked
    public boolean print(long order, List<String> dishes) {
        if (!loaded) {
            throw new OutOfPaperException();
        }
        PAPER.debug("Ticket {}, order {}", ++tickets, order);
        dishes.forEach(dish -> PAPER.debug("  {}", dish));
        return true;
    }

    @OnKey('p')
    @Locked
    public String loadPaper() {
        loaded = true;
        return "Paper loaded";
    }

    static final class OutOfPaperException extends RuntimeException {

        private static final long serialVersionUID = 1L;

        OutOfPaperException() {
            super("The printer is out of paper", null, false, false);
        }
    }
}
