package dev.decorators.problem;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gathers problems, so that start-up can report them all together and each only once. */
public final class Problems {

    private static final Logger LOG = LoggerFactory.getLogger(Problems.class);

    private final Misuse misuse;
    private final List<Acceptance> acceptances;
    private final Set<Problem> found = new CopyOnWriteArraySet<>();
    private final Map<Problem, Throwable> causes = new ConcurrentHashMap<>();
    private volatile boolean started;

    public Problems(Misuse misuse, List<Acceptance> acceptances) {
        this.misuse = misuse;
        this.acceptances = acceptances;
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
        if (problems.isEmpty()) {
            return;
        }
        List<Problem> wanted = problems.stream()
                .filter(problem -> problem.fatal() || wantsMisuse())
                .toList();
        List<Problem> fresh = wanted.stream().filter(found::add).toList();
        if (started) {
            stopIfFatal(unaccepted(wanted));
            warn(unaccepted(fresh));
        }
    }

    /** Ends start-up, with an exception or one warning if anything was found. */
    public void conclude() {
        started = true;
        stopIfFatal(all());
        warn(all());
    }

    /** What was found, less what is {@link #accepted}. */
    public List<Problem> all() {
        return unaccepted(found);
    }

    /** The misuses that {@code decorators.accepted} keeps from being logged and from failing the start. */
    public List<Problem> accepted() {
        return found.stream().filter(this::isAccepted).toList();
    }

    /**
     * The entries of {@code decorators.accepted} that accept nothing. Ask when all else has been reported.
     *
     * @param pending tells an entry whose misuses can only turn up later
     */
    public List<Problem> unusedAcceptances(Predicate<Acceptance> pending) {
        List<Problem> accepted = accepted();
        return acceptances.stream()
                .filter(acceptance -> accepted.stream().noneMatch(acceptance::matches))
                .filter(acceptance -> !pending.test(acceptance))
                .map(acceptance -> acceptance.unusedAmong(all()))
                .toList();
    }

    private List<Problem> unaccepted(Collection<Problem> problems) {
        return problems.stream().filter(problem -> !isAccepted(problem)).toList();
    }

    private boolean isAccepted(Problem problem) {
        return !problem.fatal() && acceptances.stream().anyMatch(acceptance -> acceptance.matches(problem));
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
                    new Listing(problems).text());
        }
    }
}
