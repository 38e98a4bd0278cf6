package dev.decorators.benchmarks;

import dev.decorators.cache.Memoized;
import dev.decorators.concurrency.Locked;
import dev.decorators.metrics.Timed;
import java.util.List;
import java.util.Locale;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.springframework.context.ConfigurableApplicationContext;

/** Prints the heap that is retained as the same thing is done again and again. */
final class HeapTable {

    private static final int STEPS = 4;

    private HeapTable() {}

    static void print(int prototypes, int calls) {
        System.out.println("| Work | MB after a quarter | half | three quarters | all |");
        System.out.println("|---|--:|--:|--:|--:|");
        for (Way way : List.of(Way.SUBCLASS, Way.PROXY)) {
            try (ConfigurableApplicationContext context = Side.PASS.start(way, List.of(Visitor.class))) {
                row(
                        "prototypes, " + way.name().toLowerCase(Locale.ROOT) + " mode",
                        prototypes,
                        number -> context.getBean(Visitor.class).visit(number));
            }
        }
        try (ConfigurableApplicationContext context = Side.LIMITED.start(Way.PROXY, List.of())) {
            row("`@TimeLimited` calls", calls, context.getBean(Work.class)::work);
        }
    }

    private static void row(String name, int count, IntConsumer work) {
        System.out.printf(Locale.ROOT, "| %,d %s |", count, name);
        for (int step = 1; step <= STEPS; step++) {
            IntStream.range(0, count / STEPS).forEach(work);
            // Weak maps drop their dead entries when they are next used.
            Started.retainedHeap();
            work.accept(0);
            System.out.printf(Locale.ROOT, " %.1f |", Started.retainedHeap() / 1e6);
        }
        System.out.println();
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
