package dev.decorators.problem;

import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.core.Ordered;

/** Prints problems under Boot's "Description" and "Action" headings, numbered alike. */
final class ProblemsFailureAnalyzer extends AbstractFailureAnalyzer<ProblemsException> implements Ordered {

    @Override
    protected FailureAnalysis analyze(Throwable rootFailure, ProblemsException cause) {
        Listing listing = new Listing(cause.problems());
        return new FailureAnalysis(listing.descriptions(), listing.actions(), cause);
    }

    /** Ahead of Boot's analyzers, which would explain one problem's cause and drop the rest. */
    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }
}
