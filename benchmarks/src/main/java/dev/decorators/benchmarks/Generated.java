package dev.decorators.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import javax.tools.ToolProvider;
import org.springframework.util.Assert;

/** Writes and compiles bean classes, each with a decorated method and four plain ones. */
final class Generated {

    static final String PACKAGE = "generated";

    private static final List<String> OURS = List.of(
            "@dev.decorators.benchmarks.Ours.Passed",
            "@dev.decorators.logging.Logged(level = org.slf4j.event.Level.DEBUG)",
            "@dev.decorators.metrics.Timed",
            "@dev.decorators.security.Authenticated",
            "@dev.decorators.transaction.Transacted");
    private static final List<String> PEERS = List.of(
            "@dev.decorators.benchmarks.Aspects.Passed",
            "@dev.decorators.benchmarks.Aspects.Log",
            "@io.micrometer.core.annotation.Timed",
            "@org.springframework.security.access.prepost.PreAuthorize(\"isAuthenticated()\")",
            "@org.springframework.transaction.annotation.Transactional");

    private Generated() {}

    /** Goes through the 31 choices of five annotations, and then through them in the other order. */
    static String stack(int number, boolean ours) {
        int choice = number % 31 + 1;
        List<String> chosen = new ArrayList<>();
        for (int bit = 0; bit < OURS.size(); bit++) {
            if ((choice >> bit & 1) == 1) {
                chosen.add(number / 31 % 2 == 0 ? chosen.size() : 0, (ours ? OURS : PEERS).get(bit));
            }
        }
        return String.join(" ", chosen);
    }

    /** Returns a new temporary folder with the classes {@code Bean0}, {@code Bean1} and so on. */
    static Path compile(int count, IntFunction<String> annotations) throws IOException {
        StringBuilder source = new StringBuilder("package " + PACKAGE + ";\n");
        for (int number = 0; number < count; number++) {
            source.append("""
                    @org.springframework.stereotype.Component
                    class Bean%d implements dev.decorators.benchmarks.Work {
                        private int total;
                        %s public int work(int number) { return number + 1; }
                        public int total() { return total; }
                        public void add(int more) { total += more; }
                        public void reset() { total = 0; }
                        public String describe(String prefix) { return prefix.trim(); }
                    }
                    """.formatted(number, annotations.apply(number)));
        }
        Path folder = Files.createTempDirectory("decorators-benchmark");
        Path file = Files.writeString(folder.resolve("Beans.java"), source);
        int status = ToolProvider.getSystemJavaCompiler()
                .run(
                        null,
                        null,
                        null,
                        "-proc:none",
                        "-parameters",
                        "-cp",
                        Jars.classPathWithout(List.of()),
                        "-d",
                        folder.toString(),
                        file.toString());
        Assert.state(status == 0, "The generated beans do not compile");
        return folder;
    }
}
