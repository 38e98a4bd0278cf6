package dev.decorators.behaviour;

import static org.assertj.core.api.Assertions.assertThat;

import dev.decorators.concurrency.Locked;
import dev.decorators.logging.Logged;
import dev.decorators.logging.Quietly;
import dev.decorators.logging.Traced;
import dev.decorators.support.InEveryMode;
import java.util.AbstractList;
import org.junit.jupiter.api.Test;

/** Rendering a value may run into the very bean whose call is being logged. */
class RenderingItselfTest extends InEveryMode {

    static class Mirror {
        @Logged
        @Traced
        public Object reflect(Object value) {
            return this;
        }

        @Logged
        @Traced
        public String describe(Object whom) {
            return "a mirror";
        }

        @Logged
        @Override
        public String toString() {
            return describe(this);
        }
    }

    record Frame(Mirror mirror) {
        @Override
        public String toString() {
            return "framing " + mirror.describe(this);
        }
    }

    /** Reaches the bean in a way that no field shows. */
    static class Visitor {
        static Mirror mirror;

        @Override
        public String toString() {
            return "seeing " + mirror.describe(this);
        }
    }

    /** Looking into it goes through decorated methods, which return it again. */
    @Logged
    @Traced
    @Quietly
    static class Shelf extends AbstractList<Object> {
        @Override
        public Object get(int index) {
            return this;
        }

        @Override
        public int size() {
            return 1;
        }

        @Override
        public int hashCode() {
            return size();
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Shelf;
        }

        @Locked
        public void fail(Object value) {
            throw new IllegalStateException("full");
        }
    }

    @Test
    void beanThatIsItsOwnElementIsRenderedOnce() {
        app(Shelf.class)
                .withPropertyValues("spring.aop.proxy-target-class=true")
                .run(context -> {
                    Shelf shelf = context.getBean(Shelf.class);
                    shelf.fail(shelf.get(0));
                    assertThat(logs.of(Shelf.class))
                            .filteredOn(line -> line.startsWith("fail"))
                            .hasSize(2);
                    assertThat(logs.of(Shelf.class)).hasSizeLessThan(20);
                    assertThat(logs.of(Shelf.class)).noneMatch(line -> line.contains("StackOverflow"));
                    assertThat(logs.warnings()).noneMatch(line -> line.contains("-parameters"));
                });
    }

    @Test
    void neitherLoopsNorLogsItsOwnCalls() {
        app(Mirror.class).run(context -> {
            Mirror mirror = context.getBean(Mirror.class);
            Visitor.mirror = mirror;
            mirror.reflect(mirror);
            mirror.reflect(new Visitor());
            assertThat(logs.of(Mirror.class))
                    .containsExactly(
                            "#0 reflect(value=Mirror)",
                            "#0 reflect -> Mirror",
                            "reflect(value=Mirror) -> Mirror",
                            "#1 reflect(value=seeing a mirror)",
                            "#1 reflect -> Mirror",
                            "reflect(value=seeing a mirror) -> Mirror");
            mirror.reflect(new Frame(mirror));
            assertThat(logs.of(Mirror.class)).hasSize(9);
        });
    }
}
