package dev.decorators.rendering;

import java.util.function.Supplier;

/** Knows whether this thread is running the application's code for the renderer, as a {@code toString} is. */
final class Reentry {

    /** Shared by all renderers, since one decorator's rendering may run into another. Holds no class of ours. */
    private static final ThreadLocal<int[]> DEPTH = ThreadLocal.withInitial(() -> new int[1]);

    private Reentry() {}

    static int depth() {
        return DEPTH.get()[0];
    }

    static <T> T marked(Supplier<T> work) {
        int[] depth = DEPTH.get();
        depth[0]++;
        try {
            return work.get();
        } finally {
            depth[0]--;
        }
    }
}
