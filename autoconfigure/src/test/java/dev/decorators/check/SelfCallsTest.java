package dev.decorators.check;

import static org.assertj.core.api.Assertions.assertThat;

import dev.decorators.assembly.Assembly;
import dev.decorators.logging.Logged;
import dev.decorators.support.Mark;
import dev.decorators.support.WithApp;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.asm.Type;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.annotation.Lazy;
import org.springframework.jdbc.core.JdbcTemplate;
import reactor.core.publisher.Flux;

class SelfCallsTest extends WithApp {

    private List<String> problemsOf(ApplicationContextRunner app) {
        List<String> found = new ArrayList<>();
        app.run(context ->
                context.getBean(Assembly.class).problems().all().forEach(problem -> found.add(problem.description())));
        return found;
    }

    static class Parent {
        @Mark
        public long inherited(long amount, double rate) {
            return amount;
        }

        public void fromParent() {
            inherited(1, 2);
        }
    }

    static class Guilty extends Parent {
        private long total;

        Guilty() {
            inner("");
        }

        @Mark
        public String inner(String text) {
            return text;
        }

        public void direct() {
            inner("a");
        }

        public void lambda() {
            Stream.of("a").forEach(text -> Stream.of(text).forEach(same -> inner(same)));
        }

        public void reference() {
            Stream.of("a").forEach(this::inner);
        }

        public void viaHelper() {
            helper();
        }

        private void helper() {
            shared(this);
        }

        private static void shared(Guilty bean) {
            bean.inner("a");
        }

        public void anonymous() {
            new Runnable() {
                @Override
                public void run() {
                    inner("a");
                }
            }.run();
        }

        public void awkward(int[] numbers, long big) {
            Guilty alias = this;
            try {
                alias.inherited(
                        total += numbers[0]++ > 0 ? big << 2 : -big,
                        switch (numbers.length) {
                            case 1 -> 1.5;
                            default -> (double) big / numbers[1];
                        });
            } finally {
                total = 0;
            }
        }

        public void inCatch() {
            try {
                total = Long.parseLong("x");
            } catch (RuntimeException failure) {
                inner("a" + failure);
            }
        }

        @Mark("other")
        public void otherAttributes() {
            inner("a");
        }
    }

    @Test
    void findsEveryWayOfCallingThis() {
        assertThat(problemsOf(app(Guilty.class)))
                .allMatch(problem -> problem.endsWith("skips @Mark."))
                .extracting(problem ->
                        problem.substring(0, problem.indexOf(" calls")).replace("Guilty.", ""))
                .containsExactlyInAnyOrder(
                        "The constructor of Guilty",
                        "direct",
                        "lambda",
                        "reference",
                        "viaHelper",
                        "anonymous",
                        "awkward",
                        "inCatch",
                        "otherAttributes",
                        "fromParent");
    }

    static class Innocent extends Parent {
        @Autowired
        @Lazy
        private Innocent self;

        @Mark
        public String inner(Object argument) {
            return argument == null ? "" : inner(null);
        }

        public String inner(int overload) {
            return "";
        }

        @Override
        public long inherited(long amount, double rate) {
            return super.inherited(amount, rate);
        }

        @Override
        public void fromParent() {}

        public void throughProxy(Innocent other, List<Innocent> others) {
            self.inner(this);
            other.inner(this);
            others.forEach(each -> each.inner(this));
            Stream.of("a").forEach(self::inner);
            BiConsumer<Innocent, Object> unbound = Innocent::inner;
            unbound.accept(other, inner(1));
        }

        @Mark
        @Logged
        public void carriesTheSame() {
            Stream.of("a").forEach(text -> helper());
        }

        private void helper() {
            inner("a");
        }
    }

    @Test
    void raisesNoFalseAlarm() {
        assertThat(problemsOf(app(Innocent.class))).isEmpty();
    }

    @Test
    void classFileThatCannotBeReadIsSkipped() {
        ClassLoader garbled = new ClassLoader(getClass().getClassLoader()) {
            @Override
            public InputStream getResourceAsStream(String name) {
                return name.contains("Guilty") ? new ByteArrayInputStream(new byte[] {1, 2, 3}) : null;
            }
        };
        assertThat(new ClassFiles(garbled).callsIn(Type.getInternalName(Guilty.class)))
                .isEmpty();
        assertThat(new ClassFiles(garbled).callsIn(Type.getInternalName(Innocent.class)))
                .isEmpty();
    }

    @Test
    void followsAllBytecodeOfLargeRealClasses() {
        ClassFiles files = new ClassFiles(getClass().getClassLoader());
        for (Class<?> type : List.of(
                JdbcTemplate.class,
                Flux.class,
                DefaultListableBeanFactory.class,
                org.springframework.asm.ClassReader.class)) {
            assertThat(files.callsIn(Type.getInternalName(type))).hasSizeGreaterThan(30);
        }
    }
}
