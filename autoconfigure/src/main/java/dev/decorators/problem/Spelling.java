package dev.decorators.problem;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** Compares names as Boot's relaxed binding does, and finds the one that was probably meant. */
public final class Spelling {

    private Spelling() {}

    /** The name without case and separators. */
    public static String uniform(String name) {
        StringBuilder letters = new StringBuilder();
        name.toLowerCase(Locale.ROOT).chars().filter(Character::isLetterOrDigit).forEach(letters::appendCodePoint);
        return letters.toString();
    }

    /** {@code logAbove} as {@code log-above}, and {@code HTTPRetry} as {@code http-retry}. */
    public static String kebab(String name) {
        return name.replaceAll("(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])|_", "-")
                .toLowerCase(Locale.ROOT);
    }

    /** A sentence that offers the nearest valid name, and then all of them. */
    public static String suggest(String wrong, Collection<String> valid) {
        return nearest(wrong, valid)
                .map(nearest ->
                        "Did you mean '" + nearest + "'? Valid: " + String.join(", ", new TreeSet<>(valid)) + ".")
                .orElse("Remove it.");
    }

    static Optional<String> nearest(String wrong, Collection<String> valid) {
        return valid.stream().sorted().min(Comparator.comparingInt(name -> distance(wrong, name)));
    }

    /** How many letters must be added, removed or changed to get from one name to the other. */
    public static int distance(String one, String other) {
        String from = uniform(one);
        String to = uniform(other);
        int[] row = IntStream.rangeClosed(0, to.length()).toArray();
        for (int i = 1; i <= from.length(); i++) {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= to.length(); j++) {
                int changed = diagonal + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(changed, 1 + Math.min(row[j], row[j - 1]));
            }
        }
        return row[to.length()];
    }
}
