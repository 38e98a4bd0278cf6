package dev.decorators.benchmarks;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.springframework.util.Assert;
import org.springframework.util.FileSystemUtils;

/** Starts applications of generated beans in fresh JVMs, and prints how long that took and what they keep. */
final class StartupTable {

    private static final List<String> OUR_JARS = List.of("decorators-");

    private StartupTable() {}

    static void print(List<Integer> sizes, int rounds) throws IOException, InterruptedException {
        System.out.println("| Beans | Application | Start, ms | Retained, MB | Time ÷ baseline |");
        System.out.println("|--:|---|--:|--:|--:|");
        for (int size : sizes) {
            Path plain = Generated.compile(size, number -> "");
            Path ours = Generated.compile(size, number -> number % 10 == 0 ? Generated.stack(number / 10, true) : "");
            Path peers = Generated.compile(size, number -> number % 10 == 0 ? Generated.stack(number / 10, false) : "");
            Launch bare = new Launch(
                    "Without the starter", plain, List.of("decorators-", "aspectjweaver", "spring-tx"), "plain");
            Launch libraries =
                    new Launch("Without our jar, with the libraries that it brings", plain, OUR_JARS, "plain");
            Launch unused = new Launch("With the starter, none decorated", plain, List.of(), "plain");
            Launch annotated = new Launch("A tenth with the peers' annotations", peers, OUR_JARS, "peers");
            Launch decorated = new Launch("A tenth decorated, proxy mode", ours, List.of(), "ours");
            Launch extended = new Launch("A tenth decorated, subclass mode", ours, List.of(), "ours", Way.SUBCLASS);
            Launch woven = new Launch("A tenth decorated, load-time weaving", ours, List.of(), "ours", Way.WEAVING);
            for (int round = 1; round <= rounds; round++) {
                System.err.printf("Start %d of %d with %d beans%n", round, rounds, size);
                for (Launch launch : List.of(bare, libraries, unused, annotated, decorated, extended, woven)) {
                    launch.run();
                }
            }
            List.of(bare, libraries, unused).forEach(launch -> launch.print(size, bare));
            List.of(annotated, decorated, extended, woven).forEach(launch -> launch.print(size, annotated));
            for (Path folder : List.of(plain, ours, peers)) {
                FileSystemUtils.deleteRecursively(folder);
            }
        }
    }

    private static final class Launch {
        private final String name;
        private final List<String> command = new ArrayList<>();
        private final List<Double> millis = new ArrayList<>();
        private final Samples megabytes = new Samples();

        Launch(String name, Path beans, List<String> without, String setup) {
            this(name, beans, without, setup, Way.PROXY);
        }

        Launch(String name, Path beans, List<String> without, String setup, Way way) {
            this.name = name;
            command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
            command.addAll(Main.JVM_OPTIONS);
            command.addAll(way.jvmOptions());
            if (way != Way.PROXY) {
                command.add("-D" + way.property());
            }
            command.addAll(List.of(
                    "-cp",
                    beans + File.pathSeparator + Jars.classPathWithout(without),
                    Started.class.getName(),
                    setup));
        }

        void run() throws IOException, InterruptedException {
            Process process = new ProcessBuilder(command)
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
            String answer = process.inputReader().readLine();
            Assert.state(process.waitFor() == 0, () -> name + " did not start");
            Iterator<Double> figures =
                    Stream.of(answer.split(" ")).map(Double::valueOf).iterator();
            millis.add(figures.next());
            megabytes.add(figures.next() / 1e6);
        }

        /** Compares round by round, which takes out the drift of the machine. */
        void print(int size, Launch baseline) {
            Samples times = new Samples();
            Samples ratios = new Samples();
            for (int round = 0; round < millis.size(); round++) {
                times.add(millis.get(round));
                ratios.add(millis.get(round) / baseline.millis.get(round));
            }
            System.out.printf(
                    Locale.ROOT,
                    "| %,d | %s | %s | %.1f | %s |%n",
                    size,
                    name,
                    times,
                    megabytes.mean(),
                    baseline == this ? "baseline" : ratios);
        }
    }
}
