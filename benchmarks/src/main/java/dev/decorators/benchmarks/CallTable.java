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
    private static final List<Row> ROWS = List.of(
            new Row("Pass-through", Side.PASS, ASPECT, Side.PEER_PASS, 1),
            new Row("`@Logged`, level off", Side.LOGGED_OFF, LEVEL_CHECK, Side.PEER_LOGGED_OFF, 1),
            new Row("`@Logged`, paused", Side.LOGGED_PAUSED, LEVEL_CHECK, Side.PEER_LOGGED_OFF, 1),
            new Row("`@Logged`, on", Side.LOGGED_ON, "jcabi's `@Loggable`, woven", Side.PEER_LOGGED_ON, 1),
            new Row("`@Timed`", Side.TIMED, "`TimedAspect`", Side.PEER_TIMED, 1),
            new Row("`@Authenticated`", Side.AUTHENTICATED, "`@PreAuthorize`", Side.PEER_AUTHENTICATED, 1),
            new Row("`@Transacted`", Side.TRANSACTED, "`@Transactional`", Side.PEER_TRANSACTED, 1),
            new Row("Four stacked", Side.STACKED, "the four peers", Side.PEER_STACKED, 1),
            new Row("`@Memoized` hit", Side.MEMOIZED, "`@Cacheable`", Side.PEER_MEMOIZED, 1),
            new Row("Pass-through, woven", Side.PASS_WOVEN, "bare proxy", Side.PEER_BARE_PROXY, 1),
            new Row("Pass-through over the floor", Side.PASS, "bare proxy", Side.PEER_BARE_PROXY, 1),
            new Row("`@Timed` over the floor", Side.TIMED, "bare proxy with a timer", Side.PEER_HAND_TIMED, 1),
            new Row("Pass-through, two threads", Side.PASS, ASPECT, Side.PEER_PASS, 2),
            new Row("Four stacked, two threads", Side.STACKED, "the four peers", Side.PEER_STACKED, 2),
            new Row("50 methods in rotation", Side.ROTATION, "their peers", Side.PEER_ROTATION, 1));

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
                System.err.printf("Fork %d of %d: %s on %d thread(s)%n", fork, forks, run.side, run.threads);
                measure(run);
            }
        }
        System.out.println("| Case | Ours, ns | Bytes | Peer | Peer, ns | Bytes | Peer ÷ ours |");
        System.out.println("|---|--:|--:|---|--:|--:|--:|");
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

    private void measure(Run run) throws RunnerException {
        TimeValue iteration = TimeValue.milliseconds(smoke ? 100 : 1_000);
        RunResult result = new Runner(new OptionsBuilder()
                        .include("CallBenchmark." + (run.side.rotates() ? "rotation" : "one"))
                        .param("side", run.side.name())
                        .threads(run.threads)
                        .forks(1)
                        .jvmArgsAppend(Stream.concat(Main.JVM_OPTIONS.stream(), run.side.jvmOptions().stream())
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

    private record Run(Side side, int threads) {
        /** These have much code to compile, or leave the compiler no core. */
        boolean isSlowToSettle() {
            return threads > 1 || side.rotates() || side == Side.STACKED || side == Side.PEER_STACKED;
        }
    }

    private record Row(String name, Side ours, String peerName, Side peer, int threads) {
        Run ourRun() {
            return new Run(ours, threads);
        }

        Run peerRun() {
            return new Run(peer, threads);
        }
    }
}
