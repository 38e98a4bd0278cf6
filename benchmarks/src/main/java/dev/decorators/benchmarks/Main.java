package dev.decorators.benchmarks;

import java.util.List;
import java.util.regex.Pattern;

/** Prints the tables of {@code docs/performance.md}. Progress goes to standard error. */
public final class Main {

    static final List<String> JVM_OPTIONS = List.of("-Xms1g", "-Xmx1g", "-XX:+UseG1GC");

    private static final String USAGE =
            "Usage: java -jar benchmarks.jar [all | smoke | calls [CASE-REGEX [FORKS]] | startup [ROUNDS] | heap]";
    private static final Pattern EVERY_CASE = Pattern.compile("");
    private static final int FORKS = 3;
    private static final int ROUNDS = 20;
    private static final List<Integer> SIZES = List.of(200, 2_000);
    private static final int PROTOTYPES = 100_000;
    private static final int LIMITED_CALLS = 10_000_000;

    private Main() {}

    public static void main(String[] arguments) throws Exception {
        String part = arguments.length == 0 ? "all" : arguments[0];
        System.out.printf(
                "%s %s, %s %s, %d cores%n%n",
                System.getProperty("java.vm.name"),
                Runtime.version(),
                System.getProperty("os.name"),
                System.getProperty("os.arch"),
                Runtime.getRuntime().availableProcessors());
        switch (part) {
            case "all", "smoke" -> {
                boolean smoke = part.equals("smoke");
                new CallTable(smoke).print(EVERY_CASE, smoke ? 1 : FORKS);
                System.out.println();
                StartupTable.print(smoke ? List.of(20) : SIZES, smoke ? 1 : ROUNDS);
                System.out.println();
                HeapTable.print(smoke ? 100 : PROTOTYPES, smoke ? 100 : LIMITED_CALLS);
            }
            case "calls" ->
                new CallTable(false)
                        .print(
                                arguments.length > 1 ? Pattern.compile(arguments[1]) : EVERY_CASE,
                                arguments.length > 2 ? Integer.parseInt(arguments[2]) : FORKS);
            case "startup" -> StartupTable.print(SIZES, arguments.length > 1 ? Integer.parseInt(arguments[1]) : ROUNDS);
            case "heap", "prototypes" -> HeapTable.print(PROTOTYPES, LIMITED_CALLS);
            default -> {
                System.err.println(USAGE);
                System.exit(2);
            }
        }
    }
}
