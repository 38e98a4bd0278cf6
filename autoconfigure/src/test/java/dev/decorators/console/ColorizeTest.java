package dev.decorators.console;

import static org.assertj.core.api.Assertions.assertThat;

import dev.decorators.support.Jvm;
import dev.decorators.support.WithApp;
import dev.decorators.test.TestDecorators;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ColorizeTest extends WithApp {

    static class Status {
        @Colorize(warning = Color.LIGHT_GREY)
        public String echo(String text) {
            return text;
        }

        public static void main(String[] arguments) {
            System.out.print(TestDecorators.create().wrap(new Status()).echo("ERROR: piped"));
        }
    }

    private static Status status(Map<String, ?> properties) {
        return TestDecorators.withProperties(properties).wrap(new Status());
    }

    @Test
    void coloursByTheWordBeforeTheFirstColon() {
        Status status = status(Map.of("spring.output.ansi.enabled", "always"));
        assertThat(status.echo("SUCCESS: ok")).isEqualTo("\033[32mSUCCESS: ok\033[0m");
        assertThat(status.echo("WARNING: ERROR: x")).isEqualTo("\033[37mWARNING: ERROR: x\033[0m");
        for (String other : Arrays.asList("note: ERROR: x", "ERROR", "error: x", "", ":", null)) {
            assertThat(status.echo(other)).isEqualTo(other);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "always, 1, '', false, true", "never, '', 1, true, false", "detect, 1, 1, true, false",
        "detect, '', 1, false, true", "detect, '', '', true, true", "detect, '', '', false, false"
    })
    void followsBootThenNoColorThenForceColorThenTheTerminal(
            String ansi, String no, String force, boolean terminal, boolean coloured) {
        Status status = status(Map.of(
                "spring.output.ansi.enabled",
                ansi,
                "NO_COLOR",
                no,
                "FORCE_COLOR",
                force,
                "spring.output.ansi.console-available",
                terminal));
        assertThat(status.echo("ERROR: x").contains("\033")).isEqualTo(coloured);
    }

    @Test
    void pipedOutputHasNoEscapeCodes() throws Exception {
        // This option gives newer JDKs the console that 22 to 24 have by default, even when piped.
        Process process = Jvm.start(Status.class, List.of("-Djdk.console=jdk.internal.le"));
        assertThat(new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
                .isEqualTo("ERROR: piped");
    }

    static class Numeric {
        @Colorize
        public int count() {
            return 1;
        }
    }

    @Test
    void methodThatYieldsNoTextStopsTheStart() {
        assertThat(failureOf(app(Numeric.class)))
                .contains("@Colorize on Numeric.count", "yields int", "Return a String");
    }
}
