package dev.decorators.problem;

import java.util.List;
import java.util.stream.Collectors;

/**
 * Why a decorator cannot work, and what to do.
 *
 * @param subject the method, class or property concerned
 * @param fatal whether it stops the start whatever {@code decorators.misuse} says
 */
public record Problem(String subject, String description, String action, boolean fatal) {

    /** A problem that stops the start. */
    public static Problem fatal(String subject, String description, String action) {
        return new Problem(subject, description, action, true);
    }

    /** A problem that {@code decorators.misuse} decides about. */
    public static Problem misuse(String subject, String description, String action) {
        return new Problem(subject, description, action, false);
    }

    static String list(List<Problem> problems) {
        return problems.stream()
                .map(problem -> "  - " + problem.description + " " + problem.action)
                .collect(Collectors.joining(System.lineSeparator()));
    }
}
