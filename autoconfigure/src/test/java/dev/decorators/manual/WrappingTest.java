package dev.decorators.manual;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.decorators.Decorators;
import dev.decorators.logging.Traced;
import dev.decorators.metrics.Timed;
import dev.decorators.support.Door;
import dev.decorators.support.Heap;
import dev.decorators.support.Mark;
import dev.decorators.support.Trail;
import dev.decorators.support.WithApp;
import dev.decorators.test.TestDecorators;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class WrappingTest extends WithApp {

    private final Trail trail = new Trail();
    private final Decorators decorators = TestDecorators.create(trail);

    private Decorators.Stack marked(String value) {
        return decorators.with(Mark.class, Map.of("value", value));
    }

    @Test
    void firstIsOutermostGuardsLeadAndWrappingAgainAddsLayer() {
        Decorators.Stack first = marked("first");
        Runnable once = first.with(Mark.class).with(Door.class).wrap(Runnable.class, () -> trail.add("body"));
        marked("outer").wrap(Runnable.class, once).run();
        assertThat(trail.take()).containsExactly("outer", "door", "first", "mark", "body");
        first.wrap(Runnable.class, () -> {}).run();
        assertThat(trail.take()).containsExactly("first");
    }

    interface Step {
        int apply(int value);

        default int twice(int value) {
            return apply(apply(value));
        }
    }

    @Test
    void defaultMethodsOfLambdaGoThroughTheWrapper() {
        Function<Integer, Integer> function =
                marked("f").<Function<Integer, Integer>>wrap(Function.class, value -> value + 1);
        assertThat(function.andThen(value -> value * 2).apply(1)).isEqualTo(4);
        assertThat(marked("s").<Step>wrap(Step.class, value -> value + 1).twice(0))
                .isEqualTo(2);
        assertThat(trail.take()).containsExactly("f", "s", "s");
        assertThat(trail.decorated()).containsExactly("Function.apply", "Step.apply");
    }

    static class Job implements Runnable {
        @Override
        public void run() {}

        @Mark("annotated")
        public void other() {}
    }

    @Test
    void stackCoversOnlyTheTypeAndKeepsTheClass() {
        Job job = marked("stack").wrap(Runnable.class, new Job());
        job.run();
        job.other();
        decorators.wrap(new Job()).other();
        assertThat(trail.take()).containsExactly("stack", "annotated");
    }

    @Test
    void wrapsJdkObjectsByInterfaceAndLeavesPlainOnesAlone() {
        List<String> list = marked("list").<List<String>>wrap(List.class, new ArrayList<>());
        list.add("x");
        assertThat(trail.take()).containsExactly("list");
        Object plain = new Object();
        assertThat(decorators.wrap(plain)).isSameAs(plain);
    }

    static final class Closed {
        @Door
        public void run() {}
    }

    @Test
    void mistakesAreExplained() {
        assertThatThrownBy(() -> decorators.wrap(new Closed())).hasMessageContaining("the class is final");
        assertThatThrownBy(() -> decorators.with(Deprecated.class)).hasMessageContaining("is not a decorator");
        assertThatThrownBy(() -> decorators.with(Timed.class, Map.of("logAbov", "1s")))
                .hasMessageContaining("Did you mean 'log-above'");
    }

    @Test
    void switchesApply() {
        Runnable target = () -> {};
        assertThat(TestDecorators.withProperties(Map.of("decorators.debug", false))
                        .with(Traced.class)
                        .wrap(Runnable.class, target))
                .isSameAs(target);
    }

    @Test
    @Tag("slow")
    void wrappingManyObjectsLeaksNothing() {
        long classes = ManagementFactory.getClassLoadingMXBean().getLoadedClassCount();
        Heap.assertFlat(20_000, index -> {
            decorators.wrap(new Job()).other();
            marked("unique " + index).wrap(Runnable.class, new Job()).run();
            trail.take();
            trail.decorated().clear();
        });
        assertThat(ManagementFactory.getClassLoadingMXBean().getLoadedClassCount() - classes)
                .isLessThan(2_000);
    }
}
