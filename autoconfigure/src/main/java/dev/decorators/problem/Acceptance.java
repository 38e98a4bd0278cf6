package dev.decorators.problem;

import java.util.List;
import java.util.function.Predicate;

/**
 * One entry of {@code decorators.accepted}.
 *
 * @param glob tells whether the entry matches a name such as {@code OrderService.place}
 */
public record Acceptance(String entry, Predicate<String> glob) {

    private static final String PROPERTY = "decorators.accepted";

    /** {@code OrderService.*} also takes in what is wrong with that class as a whole. */
    boolean matches(Problem problem) {
        return !problem.isAboutProperty()
                && (glob.test(problem.subject())
                        || (!problem.subject().contains(".") && glob.test(problem.subject() + "."))
                        || problem.aliases().stream().anyMatch(glob));
    }

    /** Whether the entry would accept a misuse of this method. */
    public boolean names(Class<?> type, String method) {
        return Problem.namesOf(type, method).anyMatch(glob);
    }

    /** Why the entry accepts none of these problems. */
    Problem unusedAmong(List<Problem> problems) {
        if (problems.stream().anyMatch(this::matches)) {
            return Problem.misuse(
                    PROPERTY,
                    PROPERTY + " has '" + entry + "', which matches only fatal problems, and those cannot be accepted.",
                    "Remove the entry, and cure the problem.");
        }
        List<String> acceptable = problems.stream()
                .filter(problem -> !problem.fatal() && !problem.isAboutProperty())
                .map(Problem::subject)
                .toList();
        return Problem.misuse(
                PROPERTY,
                PROPERTY + " has '" + entry + "', which matches no misuse.",
                Spelling.nearest(entry, acceptable)
                        .map(nearest -> "Remove the entry, or did you mean '" + nearest + "'?")
                        .orElse("Remove the entry."));
    }
}
