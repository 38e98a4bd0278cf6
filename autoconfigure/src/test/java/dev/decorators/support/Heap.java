package dev.decorators.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** What survives garbage collection. */
public final class Heap {

    private Heap() {}

    public static void assertCollected(Reference<?> reference) {
        await().untilAsserted(() -> {
            System.gc();
            assertThat(reference.refersTo(null)).as("collected").isTrue();
        });
    }

    /** The work must keep less than 4 MB alive. Weak maps tidy up when next used, so it gets a small second run. */
    public static void assertFlat(int times, IntConsumer work) {
        IntStream.range(0, 1_000).forEach(work);
        long before = retained();
        IntStream.range(0, times).forEach(work);
        await().pollInSameThread().untilAsserted(() -> {
            retained();
            IntStream.range(0, 100).forEach(work);
            assertThat(retained() - before).isLessThan(4_000_000);
        });
    }

    private static long retained() {
        System.gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }
}
