package dev.decorators.benchmarks;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs {@link CallBenchmark} for each case's two sides, and prints them together. */
final class CallTable {

    private static final String ASPECT = "`@Aspect`";
    private static final String LEVEL_CHECK = "`@Aspect` with a level check";
    private static final String BARE_PROXY = "bare proxy";

    private static final Case OVER_PROXY = new Case("Pass-through", Side.PASS, BARE_PROXY, Side.PEER_BARE_PROXY, 1);
    private static final List<Case> IN_BOTH_MODES = List.of(
            new Case("Pass-through", Side.PASS, ASPECT, Side.PEER_PASS, 1),
            OVER_PROXY,
            new Case("`@Logged`, level off", Side.LOGGED_OFF, LEVEL_CHECK, Side.PEER_LOGGED_OFF, 1),
            new Case("`@Logged`, paused", Side.LOGGED_PAUSED, LEVEL_CHECK, Side.PEER_LOGGED_OFF, 1),
            new Case("`@Timed`", Side.TIMED, "`TimedAspect`", Side.PEER_TIMED, 1),
            new Case("`@Authenticated`", Side.AUTHENTICATED, "`@PreAuthorize`", Side.PEER_AUTHENTICATED, 1),
            new Case("Four stacked", Side.STACKED, "the four peers", Side.PEER_STACKED, 1),
            new Case("50 methods in rotation", Side.ROTATION, "their peers", Side.PEER_ROTATION, 1),
            new Case("`@Observed`", Side.OBSERVED, "`ObservedAspect`", Side.PEER_OBSERVED, 1),
            new Case("`@Retried`", Side.RETRIED, "Resilience4j's `@Retry`", Side.PEER_RETRIED, 1),
            new Case("`@Retried`", Side.RETRIED, "Spring's `@Retryable`", Side.PEER_SPRING_RETRIED, 1));
    private static final List<Case> IN_SUBCLASS_MODE =
            List.of(new Case("Pass-through", Side.PASS, "hand-written subclass", Side.PEER_HAND_SUBCLASS, 1));
    private static final List<Case> IN_PROXY_MODE = List.of(
            new Case("`@TimeLimited`", Side.LIMITED, "Resilience4j's `@TimeLimiter`", Side.PEER_LIMITED, 1),
            new Case("`@Logged`, on", Side.LOGGED_ON, "jcabi's `@Loggable`, woven", Side.PEER_LOGGED_ON, 1),
            new Case("`@Transacted`", Side.TRANSACTED, "`@Transactional`", Side.PEER_TRANSACTED, 1),
            new Case("`@Memoized` hit", Side.MEMOIZED, "`@Cacheable`", Side.PEER_MEMOIZED, 1),
            new Case("`@Timed`", Side.TIMED, "bare proxy with a timer", Side.PEER_HAND_TIMED, 1),
            new Case("Pass-through, two threads", Side.PASS, ASPECT, Side.PEER_PASS, 2),
            new Case("Four stacked, two threads", Side.STACKED, "the four peers", Side.PEER_STACKED, 2));
    private static final List<Row> ROWS = Stream.of(
                    rows(Way.SUBCLASS, IN_BOTH_MODES),
                    rows(Way.SUBCLASS, IN_SUBCLASS_MODE),
                    rows(Way.PROXY, IN_BOTH_MODES),
                    rows(Way.PROXY, IN_PROXY_MODE),
                    rows(Way.WEAVING, List.of(OVER_PROXY)))
            .flatMap(List::stream)
            .toList();

    private final boolean smoke;
    private final Map<Run, Samples> nanos = new LinkedHashMap<>();
    private final Map<Run, Samples> bytes = new HashMap<>();

    CallTable(boolean smoke) {
        this.smoke = smoke;
    }

    /** The sides take turns, so that a slow minute of the machine's does not fall on one of them. */
    void print(Pattern cases, int forks) throws RunnerException {
        List<Row> rows =
                ROWS.stream().filter(row -> cases.matcher(row.name).find()).toList();
        List<Run> runs = rows.stream()
                .flatMap(row -> Stream.of(row.ourRun(), row.peerRun()))
                .distinct()
                .toList();
        for (int fork = 1; fork <= forks; fork++) {
            for (Run run : runs) {
                System.err.printf("Fork %d of %d: %s%n", fork, forks, run);
                measure(run);
            }
        }
        System.out.println("| Mode | Case | Ours, ns | Bytes | Peer | Peer, ns | Bytes | Peer ÷ ours |");
        System.out.println("|---|---|--:|--:|---|--:|--:|--:|");
        for (Row row : rows) {
            Samples ours = requireNonNull(nanos.get(row.ourRun()));
            Samples peer = requireNonNull(nanos.get(row.peerRun()));
            System.out.printf(
                    Locale.ROOT,
                    "| %s | %s | %.0f | %s | %s | %.0f | %s |%n",
                    row.name,
                    ours,
                    requireNonNull(bytes.get(row.ourRun())).mean(),
                    row.peerName,
                    peer,
                    requireNonNull(bytes.get(row.peerRun())).mean(),
                    peer.over(ours));
        }
    }

    private static List<Row> rows(Way way, List<Case> cases) {
        return cases.stream()
                .map(each -> new Row(
                        way.name().toLowerCase(Locale.ROOT) + " | " + each.name,
                        new Run(each.ours, way, each.threads),
                        each.peerName,
                        new Run(each.peer, Way.PROXY, each.threads)))
                .toList();
    }

    private void measure(Run run) throws RunnerException {
        TimeValue iteration = TimeValue.milliseconds(smoke ? 100 : 1_000);
        RunResult result = new Runner(new OptionsBuilder()
                        .include("CallBenchmark." + (run.side.rotates() ? "rotation" : "one"))
                        .param("side", run.side.name())
                        .param("way", run.way.name())
                        .threads(run.threads)
                        .forks(1)
                        .jvmArgsAppend(Stream.of(Main.JVM_OPTIONS, run.way.jvmOptions(), run.side.jvmOptions())
                                .flatMap(List::stream)
                                .toArray(String[]::new))
                        .warmupIterations(smoke ? 0 : run.isSlowToSettle() ? 20 : 8)
                        .warmupTime(iteration)
                        .measurementIterations(smoke ? 1 : 4)
                        .measurementTime(iteration)
                        .addProfiler(GCProfiler.class)
                        .shouldFailOnError(true)
                        .verbosity(VerboseMode.SILENT)
                        .build())
                .runSingle();
        for (IterationResult each : result.getAggregatedResult().getIterationResults()) {
            nanos.computeIfAbsent(run, unused -> new Samples())
                    .add(each.getPrimaryResult().getScore());
            bytes.computeIfAbsent(run, unused -> new Samples())
                    .add(requireNonNull(each.getSecondaryResults().get("gc.alloc.rate.norm"))
                            .getScore());
        }
    }

    private record Run(Side side, Way way, int threads) {
        /** These have much code to compile, or leave the compiler no core. */
        boolean isSlowToSettle() {
            return threads > 1 || side.rotates() || side == Side.STACKED || side == Side.PEER_STACKED;
        }
    }

    private record Case(String name, Side ours, String peerName, Side peer, int threads) {}

    private record Row(String name, Run ourRun, String peerName, Run peerRun) {}
}
