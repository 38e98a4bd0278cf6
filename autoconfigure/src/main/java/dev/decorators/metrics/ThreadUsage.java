package dev.decorators.metrics;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import org.springframework.util.ClassUtils;

/** What the current thread has used so far, or -1 where the JVM cannot tell. */
final class ThreadUsage {

    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();
    private static final boolean COUNTS_BYTES = ClassUtils.isPresent("com.sun.management.ThreadMXBean", null);

    private ThreadUsage() {}

    static long cpuNanos() {
        try {
            return THREADS.getCurrentThreadCpuTime();
        } catch (UnsupportedOperationException cannotTell) {
            return -1;
        }
    }

    static long allocatedBytes() {
        try {
            return COUNTS_BYTES && THREADS instanceof com.sun.management.ThreadMXBean counting
                    ? counting.getCurrentThreadAllocatedBytes()
                    : -1;
        } catch (UnsupportedOperationException cannotTell) {
            return -1;
        }
    }
}
