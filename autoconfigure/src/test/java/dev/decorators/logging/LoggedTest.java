package dev.decorators.logging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.decorators.support.Jvm;
import dev.decorators.support.WithApp;
import dev.decorators.test.TestDecorators;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.event.Level;
import org.springframework.util.Assert;

class LoggedTest extends WithApp {

    record Login(String user, String password) {}

    interface Payments {
        void pay(@Masked String card, String secretName);
    }

    static class Calculator implements Payments {
        @Logged
        public int sum(int a, int b, int c) {
            return a + b + c;
        }

        @Logged(value = "audit", entry = true, types = true)
        public int audited(int a, Number b, String c) {
            return a;
        }

        @Logged
        public String greet(String name) {
            return "Hello, " + name;
        }

        @Logged
        public void clear(List<String> tags) {
            tags.clear();
        }

        @Logged
        public int divide(int a, int b) {
            return a / b;
        }

        @Logged
        public boolean login(Login login, String apiKey) {
            throw new IllegalArgumentException("bad " + login + "\nand " + apiKey);
        }

        @Override
        @Logged
        public void pay(String number, String renamed) {}

        @Logged
        @Masked
        public String issue() {
            return "hunter2";
        }

        @Logged(level = Level.DEBUG, failureLevel = Level.ERROR)
        public void quiet(Object value, boolean fail) {
            Assert.isTrue(!fail, "hunter2");
        }
    }

    private final Calculator calculator = TestDecorators.create().wrap(new Calculator());

    @Test
    void writesTheDocumentedLines() {
        calculator.sum(42, 10, 9);
        calculator.greet("Ada");
        calculator.clear(new ArrayList<>(List.of("a", "b")));
        assertThatThrownBy(() -> calculator.divide(1, 0)).isInstanceOf(ArithmeticException.class);
        calculator.audited(42, 1.5, null);
        assertThat(logs.of(Calculator.class))
                .containsExactly(
                        "sum(a=42, b=10, c=9) -> 61",
                        "greet(name=\"Ada\") -> \"Hello, Ada\"",
                        "clear(tags=[\"a\", \"b\"]) -> void",
                        "divide(a=1, b=0) threw ArithmeticException: / by zero",
                        "[audit] entering audited(Integer a=42, Double b=1.5, String c=null)",
                        "[audit] audited(Integer a=42, Double b=1.5, String c=null) -> 42");
        assertThat(logs.warnings()).hasSize(1);
    }

    @Test
    void secretsAppearNowhere() {
        assertThatThrownBy(() -> calculator.login(new Login("ada", "hunter2"), "k-123"))
                .hasMessageContaining("hunter2");
        calculator.pay("4111", "hunter2");
        calculator.issue();
        assertThat(logs.of(Calculator.class))
                .containsExactly(
                        "login(login=Login[user=\"ada\", password=***], apiKey=***) threw IllegalArgumentException:"
                                + " bad Login[user=ada, password=***]\\nand ***",
                        "pay(number=***, renamed=***) -> void",
                        "issue() -> ***");
    }

    @Test
    void argumentCannotForgeLineOrPlaceholder() {
        calculator.greet("x\nERROR forged {} \033[2J\"");
        assertThat(logs.of(Calculator.class).get(0))
                .startsWith("greet(name=\"x\\nERROR forged {} \\u001b[2J\\\"\")")
                .doesNotContain("\n");
    }

    @Test
    void rendersNothingWhileLevelIsOff() {
        AtomicInteger looks = new AtomicInteger();
        List<String> watched = new AbstractList<>() {
            @Override
            public String get(int index) {
                return "";
            }

            @Override
            public int size() {
                return looks.incrementAndGet();
            }
        };
        calculator.quiet(watched, false);
        assertThatThrownBy(() -> calculator.quiet(watched, true)).isInstanceOf(IllegalArgumentException.class);
        assertThat(looks).hasValue(0);
        assertThat(logs.of(Calculator.class))
                .isEqualTo(logs.at("ERROR"))
                .containsExactly("quiet threw IllegalArgumentException");
    }

    @Test
    void propertiesSetNamesAndLength() {
        TestDecorators.withProperties(
                        Map.of("decorators.logged.masked-names", "NA_ME", "decorators.logged.max-length", 6))
                .wrap(new Calculator())
                .greet("Ada");
        assertThat(logs.of(Calculator.class)).containsExactly("greet(name=***) -> \"Hello...");
        assertThat(failureOf(app(Calculator.class).withPropertyValues("decorators.logged.max-length=0")))
                .contains("max-length is 0");
        assertThat(failureOf(app(Calculator.class).withPropertyValues("decorators.logged.masked-names=")))
                .contains("masked-names is empty");
    }

    @Test
    @SuppressWarnings("unchecked")
    void withoutParameterNamesTextIsMaskedAndOneWarningSaysWhy(@TempDir Path folder) throws Exception {
        Path source = Files.writeString(folder.resolve("Bare.java"), """
                @dev.decorators.logging.Logged
                public class Bare {
                    public boolean login(String user, int tries, String[] more) { return true; }
                    public void other(char[] text) {}
                }""");
        Jvm.compile(source);
        try (URLClassLoader loader = new URLClassLoader(
                new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
            Class<?> bare = loader.loadClass("Bare");
            Object wrapped = TestDecorators.create().wrap(bare.getConstructor().newInstance());
            bare.getMethod("login", String.class, int.class, String[].class)
                    .invoke(wrapped, "hunter2", 3, new String[] {"x"});
            assertThat(logs.of(bare)).containsExactly("login(arg0=***, arg1=3, arg2=[***]) -> true");
            assertThat(logs.warnings()).singleElement().asString().contains("-parameters");
        }
    }

    static class Nest {
        @Traced
        public int around(IntSupplier inner) {
            return inner.getAsInt();
        }
    }

    @Test
    void traceDepthDoesNotLeakBetweenTasksOfPooledThread() throws Exception {
        Nest nest = TestDecorators.create().wrap(new Nest());
        ExecutorService pool = Executors.newSingleThreadExecutor();
        pool.submit(() -> nest.around(() -> nest.around(() -> Integer.parseInt("x"))));
        pool.submit(() -> nest.around(() -> 1)).get();
        pool.shutdown();
        assertThat(logs.of(Nest.class))
                .map(line -> line.replaceAll("\\(.*|:.*", ""))
                .containsExactly(
                        "#0 around",
                        "  #1 around",
                        "  #1 around threw NumberFormatException",
                        "#0 around threw NumberFormatException",
                        "#2 around",
                        "#2 around -> 1");
    }
}
