package dev.decorators.observation;

import java.util.function.Supplier;

/**
 * Knows when a thread is inside the application's handlers, predicates and filters. What they call is not observed
 * then, because observing it would call them again, without end.
 */
final class Handling {

    /** An array, so that the threads hold no class of ours. */
    private final ThreadLocal<int[]> depth = ThreadLocal.withInitial(() -> new int[1]);

    boolean isUnderWay() {
        return depth.get()[0] > 0;
    }

    <T> T get(Supplier<T> step) {
        int[] count = depth.get();
        count[0]++;
        try {
            return step.get();
        } finally {
            count[0]--;
        }
    }

    void run(Runnable step) {
        int[] count = depth.get();
        count[0]++;
        try {
            step.run();
        } finally {
            count[0]--;
        }
    }
}
