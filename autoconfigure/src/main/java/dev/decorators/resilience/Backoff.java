package dev.decorators.resilience;

import dev.decorators.CannotDecorateException;
import dev.decorators.DecoratedMethod;
import dev.decorators.toolkit.Durations;
import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;

/** The waits between attempts, in nanoseconds. */
record Backoff(double first, double multiplier, double longest) {

    static final String DEFAULT_DELAY = "100ms";
    static final String DEFAULT_MAX_DELAY = "10s";

    private static final double JITTER = 1.25;

    static Backoff of(Retried annotation, DecoratedMethod method) {
        double multiplier = annotation.multiplier();
        if (!Double.isFinite(multiplier) || multiplier < 1) {
            throw new CannotDecorateException(
                    "multiplier is " + multiplier, "Give 1 for waits of equal length, or more for waits that grow.");
        }
        double first = nanos("delay", annotation.delay());
        double longest = nanos("maxDelay", annotation.maxDelay());
        if (first > longest && annotation.maxDelay().equals(DEFAULT_MAX_DELAY)) {
            return new Backoff(first, multiplier, first * JITTER);
        }
        if (first > longest && !annotation.delay().equals(DEFAULT_DELAY)) {
            method.reportMisuse(
                    "never waits its delay of " + annotation.delay() + ", because maxDelay is " + annotation.maxDelay(),
                    "Shorten delay, or raise maxDelay.");
        }
        return new Backoff(first, multiplier, longest);
    }

    /** At the longest wait the jitter goes downwards, so that callers who failed together still drift apart. */
    Duration after(int attempt) {
        double grown = first == 0 ? 0 : first * Math.pow(multiplier, attempt - 1.0);
        double most = Math.min(grown * JITTER, longest);
        double least = Math.max(most / JITTER, Math.min(first, most));
        return Duration.ofNanos(
                (long) (least + (most - least) * ThreadLocalRandom.current().nextDouble()));
    }

    private static double nanos(String attribute, String text) {
        return TimeUnit.NANOSECONDS.convert(Durations.zeroOrMore(attribute, Durations.withUnit(attribute, text)));
    }
}
