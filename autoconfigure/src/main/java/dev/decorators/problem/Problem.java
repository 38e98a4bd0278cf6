package dev.decorators.problem;

import java.util.List;
import java.util.stream.Stream;

/**
 * Why a decorator cannot work, and what to do.
 *
 * @param subject the method, class or property concerned
 * @param fatal whether it stops the start whatever {@code decorators.misuse} says
 * @param aliases the names beside the subject by which {@code decorators.accepted} may refer to it
 */
public record Problem(String subject, String description, String action, boolean fatal, List<String> aliases) {

    public Problem(String subject, String description, String action, boolean fatal) {
        this(subject, description, action, fatal, List.of());
    }

    /** A problem that stops the start. */
    public static Problem fatal(String subject, String description, String action) {
        return new Problem(subject, description, action, true);
    }

    /** A problem that {@code decorators.misuse} decides about. */
    public static Problem misuse(String subject, String description, String action) {
        return new Problem(subject, description, action, false);
    }

    /** The same problem, which also goes by the simple and the qualified name of this method. */
    public Problem concerning(Class<?> type, String method) {
        return new Problem(
                subject,
                description,
                action,
                fatal,
                Stream.concat(aliases.stream(), namesOf(type, method))
                        .distinct()
                        .toList());
    }

    static Stream<String> namesOf(Class<?> type, String method) {
        return Stream.of(type.getSimpleName(), type.getName(), type.getName().replace('$', '.'))
                .map(name -> name + "." + method);
    }

    boolean isAboutProperty() {
        return subject.startsWith("decorators.");
    }

    /** The class or property that the subject belongs to. */
    String owner() {
        int dot = subject.lastIndexOf('.');
        return dot < 0 || isAboutProperty() ? subject : subject.substring(0, dot);
    }
}
