package dev.decorators.benchmarks;

import dev.decorators.cache.Memoized;
import dev.decorators.concurrency.Locked;
import dev.decorators.metrics.Timed;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;

/** Prints the heap that is retained as more and more decorated prototype beans are made, called and dropped. */
final class Prototypes {

    private static final int STEPS = 4;

    private Prototypes() {}

    static void print(int count) {
        try (ConfigurableApplicationContext context = Side.PASS.start(List.of(Visitor.class))) {
            System.out.println("| Prototypes made | Retained, MB |");
            System.out.println("|--:|--:|");
            for (int step = 1; step <= STEPS; step++) {
                use(context, count / STEPS);
                // Weak maps drop their dead entries when they are next used.
                Started.retainedHeap();
                use(context, 1);
                System.out.printf(
                        Locale.ROOT, "| %,d | %.1f |%n", step * (count / STEPS), Started.retainedHeap() / 1e6);
            }
        }
    }

    private static void use(ApplicationContext context, int count) {
        IntStream.range(0, count)
                .forEach(number -> context.getBean(Visitor.class).visit(number));
    }

    @org.springframework.context.annotation.Scope("prototype")
    static class Visitor {
        @Timed
        @Locked
        @Memoized
        public int visit(int number) {
            return number + 1;
        }
    }
}
