package dev.decorators.problem;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArraySet;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gathers problems, so that start-up can report them all together and each only once. */
public final class Problems {

    private static final Logger LOG = LoggerFactory.getLogger(Problems.class);

    private final Misuse misuse;
    private final Set<Problem> found = new CopyOnWriteArraySet<>();
    private final Map<Problem, Throwable> causes = new ConcurrentHashMap<>();
    private volatile boolean started;

    public Problems(Misuse misuse) {
        this.misuse = misuse;
    }

    /** Whether problems that are not fatal are worth looking for. */
    public boolean wantsMisuse() {
        return misuse != Misuse.IGNORE;
    }

    public boolean started() {
        return started;
    }

    /** Reports one problem. See {@link #report(List)}. */
    public void report(Problem problem) {
        report(List.of(problem));
    }

    /** Notes the exception that revealed a problem, for its stack trace. */
    public void explain(Problem problem, Throwable cause) {
        causes.putIfAbsent(problem, cause);
    }

    /** The exception that stands for these problems. */
    public ProblemsException exceptionFor(List<Problem> problems) {
        Throwable cause = problems.stream()
                .filter(causes::containsKey)
                .map(causes::get)
                .findFirst()
                .orElse(null);
        return new ProblemsException(problems, cause);
    }

    /**
     * Keeps the problems for the end of start-up, or acts on them now if that is past.
     *
     * @throws ProblemsException after start-up, each time, if one of them would have stopped it
     */
    public void report(List<Problem> problems) {
        List<Problem> wanted = problems.stream()
                .filter(problem -> problem.fatal() || wantsMisuse())
                .toList();
        List<Problem> fresh = wanted.stream().filter(found::add).toList();
        if (started) {
            stopIfFatal(wanted);
            warn(fresh);
        }
    }

    /** Ends start-up, with an exception or one warning if anything was found. */
    public void conclude() {
        started = true;
        stopIfFatal(all());
        warn(all());
    }

    public List<Problem> all() {
        return List.copyOf(found);
    }

    private void stopIfFatal(List<Problem> problems) {
        if (problems.stream().anyMatch(problem -> problem.fatal() || misuse == Misuse.FAIL)) {
            throw exceptionFor(problems);
        }
    }

    private static void warn(List<Problem> problems) {
        if (!problems.isEmpty()) {
            LOG.warn(
                    "Some decorators will not work as written (decorators.misuse=fail makes this an error):{}{}",
                    System.lineSeparator(),
                    Problem.list(problems));
        }
    }
}
