package dev.decorators.docs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.decorators.stack.Catalog;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.boot.json.JsonParserFactory;

/** Keeps the manual true. Its Java examples are the regions that the tests of this package mark. */
class ManualTest {
    private static final Path ROOT = Path.of("..");
    private static final Path MANUAL = ROOT.resolve("docs");

    /** The README's example with imports is a whole file, which {@code consumers/run} runs. */
    @Test
    void javaExamplesAreExactlyTheRegionsOfTests() throws IOException {
        List<Path> tests = filesIn(Path.of("src/test/java/dev/decorators/docs"), ".java");

        assertThat(matchesIn(pages(), "(?s)```java\n(?!import )(.*?)```"))
                .isNotEmpty()
                .hasSameElementsAs(matchesIn(tests, "(?ms)^ *// example: [\\w-]+\n(.*?)^ *// end$"));
    }

    @Test
    void mavenSnippetsComeFromConsumerProjects() throws IOException {
        List<String> poms = matchesIn(filesIn(ROOT.resolve("consumers"), "pom.xml"), "(?s)(.+)");

        assertThat(matchesIn(pages(), "(?s)```xml\n(.*?)```"))
                .isNotEmpty()
                .allSatisfy(snippet -> assertThat(poms).as(snippet).anyMatch(pom -> pom.contains(snippet)));
    }

    @Test
    void propertiesAndDefaultsAreThoseOfTheMetadata() throws IOException {
        String json = Files.readString(Path.of("target/classes/META-INF/spring-configuration-metadata.json"));
        List<String> expected = ((List<?>)
                        JsonParserFactory.getJsonParser().parseMap(json).get("properties"))
                .stream()
                        .map(property -> rowOf((Map<?, ?>) property))
                        .filter(row -> row.startsWith("`decorators."))
                        .toList();

        assertThat(matchesIn(List.of(MANUAL.resolve("properties.md")), "(?m)^\\| (`decorators\\.[^|]+\\|[^|]+)\\|"))
                .hasSameElementsAs(expected);
    }

    @Test
    void eachDecoratorHasAPageThatNamesEveryAttribute() {
        assertThat(Catalog.listedOn(null)).isNotEmpty().allSatisfy(annotation -> {
            String name = annotation.getSimpleName().toLowerCase(Locale.ROOT);
            String page = Files.readString(MANUAL.resolve("decorators/" + name + ".md"));
            assertThat(annotation.getDeclaredMethods())
                    .allSatisfy(attribute -> assertThat(page).contains("| `" + attribute.getName() + "` |"));
        });
    }

    @Test
    void linksLeadSomewhere() throws IOException {
        for (Path page : pages()) {
            assertThat(matchesIn(List.of(page), "]\\((?!http|#)([^)#]+)"))
                    .allSatisfy(link -> assertThat(page.resolveSibling(link)).exists());
        }
    }

    private static String rowOf(Map<?, ?> property) {
        String name = property.get("name").toString().replaceFirst("\\.[\\w-]+\\.(enabled|paused)$", ".<name>.$1");
        Object value = property.get("defaultValue");
        return "`" + name + "` | "
                + (value == null ? "none" : "`" + value.toString().replaceAll("[\\[\\]]", "") + "`");
    }

    private static List<Path> pages() throws IOException {
        List<Path> pages = new ArrayList<>(filesIn(MANUAL, ".md"));
        pages.addAll(List.of(ROOT.resolve("README.md"), ROOT.resolve("CONTRIBUTING.md")));
        return pages;
    }

    private static List<Path> filesIn(Path folder, String ending) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.filter(file -> file.toString().endsWith(ending)).toList();
        }
    }

    /** The first group of each match, with its layout taken out. */
    private static List<String> matchesIn(List<Path> files, String regex) throws IOException {
        List<String> found = new ArrayList<>();
        for (Path file : files) {
            Pattern.compile(regex)
                    .matcher(Files.readString(file))
                    .results()
                    .forEach(match -> found.add(match.group(1).strip().replaceAll("\\s+", " ")));
        }
        return found;
    }
}
