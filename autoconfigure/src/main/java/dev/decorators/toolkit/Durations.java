package dev.decorators.toolkit;

import dev.decorators.CannotDecorateException;
import java.time.Duration;
import org.springframework.boot.convert.DurationStyle;

/**
 * Reads an annotation's attribute as Boot reads a duration: {@code 250ms}, {@code 2s} or {@code PT5M}.
 *
 * <pre>{@code
 * Duration wait = Durations.positive("wait", Durations.withUnit("wait", annotation.wait()));
 * }</pre>
 *
 * <p>Each method throws a {@link CannotDecorateException} that names the attribute and the cure.
 */
public final class Durations {

    private Durations() {}

    /** A duration of more than zero. A bare number counts as milliseconds. */
    public static Duration positive(String attribute, String text) {
        String cure = "Write it as \"500ms\", \"30s\" or \"10m\".";
        Duration duration = parse(attribute, text, "a positive duration", cure);
        if (duration.isZero()) {
            throw invalid(attribute, text, "a positive duration", cure);
        }
        return duration;
    }

    /** A duration of zero or more. A bare number counts as milliseconds. */
    public static Duration zeroOrMore(String attribute, String text) {
        return parse(attribute, text, "a duration", "Write it as \"500ms\" or \"2s\", or \"0\" for no time at all.");
    }

    /** The text, unless it is a bare number other than zero, which its author may have meant as seconds. */
    public static String withUnit(String attribute, String text) {
        String bare = text.strip();
        if (bare.matches("[+-]?\\d+") && !bare.matches("[+-]?0+")) {
            throw new CannotDecorateException(
                    attribute + " = \"" + text + "\" has no unit",
                    "Write it as \"" + bare + "ms\" or \"" + bare + "s\".");
        }
        return text;
    }

    private static Duration parse(String attribute, String text, String wanted, String cure) {
        Duration duration;
        try {
            duration = DurationStyle.detectAndParse(text.strip());
        } catch (IllegalArgumentException malformed) {
            throw invalid(attribute, text, wanted, cure);
        }
        if (duration.isNegative()) {
            throw invalid(attribute, text, wanted, cure);
        }
        return duration;
    }

    private static CannotDecorateException invalid(String attribute, String text, String wanted, String cure) {
        return new CannotDecorateException(attribute + " = \"" + text + "\" is not " + wanted, cure);
    }
}
