package dev.decorators.benchmarks;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.boot.system.ApplicationHome;

/** The jars that the build puts beside this one. */
final class Jars {

    private Jars() {}

    /** The class path, less the jars whose names begin with one of the given texts. */
    static String classPathWithout(List<String> prefixes) {
        return Stream.concat(
                        Stream.of(own()),
                        dependencies().filter(jar -> prefixes.stream().noneMatch(jar.getName()::startsWith)))
                .map(File::getPath)
                .collect(Collectors.joining(File.pathSeparator));
    }

    static String agent() {
        return "-javaagent:"
                + dependencies()
                        .filter(jar -> jar.getName().startsWith("aspectjweaver"))
                        .findFirst()
                        .orElseThrow();
    }

    /** A folder, not the jar, whose manifest would bring every dependency back. */
    private static File own() {
        return new File(target(), "classes");
    }

    private static Stream<File> dependencies() {
        return Stream.of(requireNonNull(new File(target(), "dependency").listFiles(), "Run mvn package first"))
                .sorted();
    }

    private static File target() {
        return requireNonNull(new ApplicationHome(Jars.class).getSource()).getParentFile();
    }
}
