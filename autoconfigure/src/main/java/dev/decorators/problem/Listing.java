package dev.decorators.problem;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Problems as text: those with one cure stand together, class by class, and that cure is given once. */
final class Listing {

    private static final String NEW_LINE = System.lineSeparator();

    /** More sentences than this that differ only in the method become one. */
    private static final int ALIKE = 3;

    private final List<List<Problem>> causes;

    Listing(List<Problem> problems) {
        this.causes = List.copyOf(group(problems, Problem::action));
    }

    /** For a log line or an exception: each cause with its cure. */
    String text() {
        return causes.stream()
                .map(cause -> "  - " + describe(cause, "    ") + (cause.size() == 1 ? " " : NEW_LINE + "    ")
                        + cause.get(0).action())
                .collect(joining(NEW_LINE));
    }

    /** The causes alone, numbered as {@link #actions} are. */
    String descriptions() {
        return numbered(cause -> describe(cause, causes.size() > 1 ? "   " : ""));
    }

    String actions() {
        return numbered(cause -> cause.get(0).action());
    }

    private String numbered(Function<List<Problem>, String> part) {
        return IntStream.range(0, causes.size())
                .mapToObj(index -> (causes.size() > 1 ? (index + 1) + ". " : "") + part.apply(causes.get(index)))
                .collect(joining(NEW_LINE));
    }

    private static String describe(List<Problem> cause, String indent) {
        if (cause.size() == 1) {
            return cause.get(0).description();
        }
        List<String> lines = new ArrayList<>();
        for (List<Problem> ofClass : group(cause, Problem::owner)) {
            lines.add(ofClass.get(0).owner() + ":");
            group(ofClass, problem -> problem.description().replace(problem.subject(), "")).stream()
                    .flatMap(Listing::sentences)
                    .forEach(sentence -> lines.add("  " + sentence));
        }
        return String.join(NEW_LINE + indent, lines);
    }

    private static Stream<String> sentences(List<Problem> alike) {
        return alike.size() <= ALIKE
                ? alike.stream().map(Problem::description)
                : Stream.of(alike.get(0).description() + " The same goes for "
                        + alike.stream().skip(1).map(Problem::subject).collect(joining(", ")) + ".");
    }

    private static Collection<List<Problem>> group(List<Problem> problems, Function<Problem, String> key) {
        return problems.stream()
                .distinct()
                .collect(groupingBy(key, LinkedHashMap::new, toList()))
                .values();
    }
}
