package dev.decorators.resilience;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.decorators.logging.Logged;
import dev.decorators.support.Database;
import dev.decorators.support.Mode;
import dev.decorators.support.WithApp;
import dev.decorators.transaction.Transacted;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import reactor.core.publisher.Mono;

/** What the start makes of attributes and fallbacks. */
class StartTest extends WithApp {

    private static ApplicationContextRunner strict(ApplicationContextRunner app) {
        return app.withPropertyValues("decorators.misuse=fail");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            attempts   | -1   | attempts is -1          | Give 1 or more
            attempts   | 0    | attempts is 0           | Give 1 or more
            delay      | 100  | has no unit             | "100ms" or "100s"
            delay      | -1s  | is not a duration       | "500ms"
            maxDelay   | soon | is not a duration       | "500ms"
            multiplier | 0.5  | multiplier is 0.5       | Give 1
            multiplier | NaN  | multiplier is NaN       | Give 1
            value      | 2    | has no unit             | "2ms" or "2s"
            value      | 0s   | not a positive duration | "500ms"
            """)
    void badAttributeIsRefusedWithItsCure(String attribute, String text, String cause, String cure) {
        Object value = switch (attribute) {
            case "attempts" -> Integer.valueOf(text);
            case "multiplier" -> Double.valueOf(text);
            default -> text;
        };
        assertThat(refusalOf(attribute.equals("value") ? TimeLimited.class : Retried.class, Map.of(attribute, value)))
                .contains(cause, cure);
    }

    abstract static class IllTyped {
        @Recovered("spear")
        public void misspelt() {}

        @Recovered("fallbak")
        public long typo(long id) {
            return id;
        }

        long fallback(long id) {
            return id;
        }

        @Recovered("itself")
        public void itself() {}

        @Recovered("twice")
        public void ambiguous(int id) {}

        void twice(int id) {}

        void twice(int id, Exception failure) {}

        @Recovered("twice")
        public void otherParameters(String id) {}

        @Recovered("numbers")
        public List<String> otherElements() {
            return List.of();
        }

        @Recovered("numbers")
        public Mono<List<Integer>> otherKind() {
            return Mono.empty();
        }

        List<Integer> numbers() {
            return List.of();
        }

        @Recovered("narrow")
        public void otherFailure() {}

        void narrow(IllegalStateException failure) {}

        @Recovered("unchecked")
        public void checked() throws IOException {}

        void unchecked(RuntimeException failure) {}

        @Retried(on = {})
        public void nothing() {}
    }

    static class Broken extends IllTyped {}

    @Test
    void missingAmbiguousOrIllTypedFallbackStopsTheStart() {
        assertThat(failureOf(app(Broken.class)))
                .contains(
                        "has no other method 'spear'",
                        "Declare spear() in the same class",
                        "Did you mean 'fallback'?",
                        "has no other method 'itself'",
                        "ambiguous: twice(int) and twice(int, Exception)",
                        "Declare twice(String)",
                        "Let numbers return java.util.List<java.lang.String>",
                        "Let numbers return reactor.core.publisher.Mono<",
                        "Write on = IllegalStateException.class",
                        "unchecked takes RuntimeException, but may be given any Exception",
                        "'on' lists no exception");
    }

    interface Spare {
        default String byDefault(String key) {
            return "default " + key;
        }

        @Recovered("hidden")
        default String ofInterface() {
            throw new IllegalStateException();
        }

        private String hidden() {
            return "private";
        }
    }

    interface Spares extends Spare {}

    static class Base<T> implements Spares {
        @Recovered("echo")
        public T generic(T value) {
            throw new IllegalStateException();
        }

        private T echo(T value) {
            return value;
        }
    }

    static class Fitting extends Base<String> {
        String echo(String unrelated) {
            return "the heir's";
        }

        @Retried(maxDelay = "1ms")
        @Recovered(value = "handOnCause", on = IOException.class)
        public void wrapped() throws IOException {
            throw new UncheckedIOException(new IOException("cause"));
        }

        void handOnCause(IOException cause) throws IOException {
            throw cause;
        }

        @Recovered("byDefault")
        public String inherited(String key) {
            throw new IllegalStateException();
        }

        @Recovered("sum")
        public int unchecked(int... numbers) {
            throw new IllegalStateException();
        }

        private static Integer sum(int[] numbers, RuntimeException failure) {
            return numbers[0] + numbers[1];
        }

        @Recovered("overload")
        public CompletableFuture<? extends CharSequence> overload() {
            throw new IllegalStateException("thrown");
        }

        CompletableFuture<String> overload(Throwable failure) {
            return CompletableFuture.completedFuture(failure.getMessage());
        }

        @Recovered("handOn")
        public void rethrown() {
            throw new IllegalStateException("same");
        }

        void handOn(Exception failure) throws Exception {
            throw failure;
        }
    }

    @Test
    void fallbackMayBeInheritedGenericStaticOrAnOverload() {
        strict(app(Fitting.class)).run(context -> {
            Fitting bean = context.getBean(Fitting.class);
            assertThat(bean.generic("a")).isEqualTo("a");
            assertThat(bean.inherited("b")).isEqualTo("default b");
            assertThat(bean.unchecked(1, 2)).isEqualTo(3);
            assertThat(bean.overload().join()).hasToString("thrown");
            assertThatThrownBy(bean::rethrown).hasMessage("same").hasNoSuppressedExceptions();
            assertThatThrownBy(bean::wrapped).hasMessage("cause").hasNoSuppressedExceptions();
            assertThat(bean.ofInterface()).isEqualTo("private");
        });
    }

    @EnableAsync
    static class Misused {
        @Transacted
        @Retried
        public void retriedInside() {}

        @Transacted
        @Recovered("spare")
        public void recoveredInside() {}

        void spare() {}

        @Retried(on = AssertionError.class)
        public void error() {}

        @Retried(delay = "2s", maxDelay = "1s")
        public void impatient() {}

        @Recovered("reading")
        public void undeclared() {}

        void reading() throws IOException {}

        @TimeLimited("1s")
        public Future<String> plain() {
            return new CompletableFuture<>();
        }

        @Async
        @TimeLimited("1s")
        public Future<String> onExecutor() {
            return CompletableFuture.completedFuture("");
        }
    }

    @Test
    void misusesAreReportedAndStopNoStart() {
        app(Database.class, Misused.class).run(context -> assertThat(context).hasNotFailed());
        assertThat(String.join("\n", logs.warnings()))
                .contains(
                        "Write @Retried above @Transacted",
                        "Write @Recovered above @Transacted",
                        "lists AssertionError",
                        "never waits its delay of 2s",
                        "may throw IOException",
                        "covers only the call")
                .doesNotContain("onExecutor");
    }

    static class Watched {
        @Recovered("spare")
        public String run() {
            throw new IllegalStateException();
        }

        @Logged
        public String spare() {
            return "spare";
        }
    }

    @Test
    void fallbacksOwnDecoratorsRunOrAreReported() {
        strict(Mode.SUBCLASS.app(Watched.class))
                .run(context -> context.getBean(Watched.class).run());
        assertThat(logs.of(Watched.class)).containsExactly("spare() -> \"spare\"");
        assertThat(failureOf(strict(app(Watched.class)))).contains("skips its @Logged", "decorators.mode=subclass");
        assertThat(failureOf(strict(Mode.SUBCLASS.app().withBean(Watched.class, Watched::new))))
                .contains("skips its @Logged")
                .doesNotContain("decorators.mode=subclass");
    }
}
