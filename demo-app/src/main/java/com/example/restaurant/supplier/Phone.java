package com.example.restaurant.supplier;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;

/** Stands in for a remote service, for one caller. It fails as the supplier's mood says, and notes each attempt. */
public final class Phone {

    private final Mood mood;
    private final List<Attempt> attempts = new ArrayList<>();

    public Phone(Mood mood) {
        this.mood = mood;
    }

    public List<Attempt> attempts() {
        return List.copyOf(attempts);
    }

    int askForPrice() {
        Attempt attempt = mood.script.get(attempts.size() % mood.script.size());
        attempts.add(attempt);
        return switch (attempt) {
            case ANSWERED -> 10 * ThreadLocalRandom.current().nextInt(150, 250);
            case BUSY -> throw new BusyException();
            case SILENT -> throw ringInVain();
        };
    }

    private static RuntimeException ringInVain() {
        try {
            TimeUnit.MINUTES.sleep(1);
            return new IllegalStateException("Nobody picked up");
        } catch (InterruptedException interrupt) {
            Thread.currentThread().interrupt();
            return new IllegalStateException("Hung up while it rang", interrupt);
        }
    }

    /** How one attempt goes. */
    public enum Attempt {
        ANSWERED,
        BUSY,
        SILENT
    }

    /** How the attempts go, in turn. */
    public enum Mood {
        PROMPT(Attempt.ANSWERED),
        FLAKY(Attempt.BUSY, Attempt.SILENT, Attempt.ANSWERED),
        SWAMPED(Attempt.BUSY);

        private final List<Attempt> script;

        Mood(Attempt... script) {
            this.script = List.of(script);
        }
    }

    static final class BusyException extends RuntimeException {

        private static final long serialVersionUID = 1L;

        BusyException() {
            super("The line is busy");
        }
    }
}
