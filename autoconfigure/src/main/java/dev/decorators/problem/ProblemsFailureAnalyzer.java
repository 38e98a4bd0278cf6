package dev.decorators.problem;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.core.Ordered;

/** Prints problems under Boot's "Description" and "Action" headings, numbered alike. */
final class ProblemsFailureAnalyzer extends AbstractFailureAnalyzer<ProblemsException> implements Ordered {

    @Override
    protected FailureAnalysis analyze(Throwable rootFailure, ProblemsException cause) {
        List<Problem> problems = cause.problems();
        return new FailureAnalysis(
                numbered(problems, Problem::description), numbered(problems, Problem::action), cause);
    }

    /** Ahead of Boot's analyzers, which would explain one problem's cause and drop the rest. */
    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }

    private static String numbered(List<Problem> problems, Function<Problem, String> part) {
        return IntStream.range(0, problems.size())
                .mapToObj(index -> (problems.size() > 1 ? (index + 1) + ". " : "") + part.apply(problems.get(index)))
                .collect(Collectors.joining(System.lineSeparator()));
    }
}
