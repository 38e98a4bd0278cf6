package dev.decorators.problem;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Stops the start, or fails the late creation of a bean or wrapper, with everything that was found. */
public final class ProblemsException extends IllegalStateException {

    private static final long serialVersionUID = 1L;

    private final transient List<Problem> problems;

    public ProblemsException(List<Problem> problems, @Nullable Throwable cause) {
        super("Decorators cannot work as written:" + System.lineSeparator() + new Listing(problems).text(), cause);
        this.problems = List.copyOf(problems);
    }

    List<Problem> problems() {
        return problems;
    }
}
