package dev.decorators.support;

import java.lang.reflect.Method;
import java.util.List;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Runs a task on several threads at once. */
public final class Threads {

    private Threads() {}

    public static void together(int count, Task task) throws Exception {
        ExecutorService pool = Executors.newFixedThreadPool(count);
        CyclicBarrier start = new CyclicBarrier(count);
        try {
            List<Future<Object>> results = IntStream.range(0, count)
                    .mapToObj(index -> pool.submit(() -> {
                        start.await();
                        task.run(index);
                        return null;
                    }))
                    .toList();
            for (Future<Object> result : results) {
                result.get(2, TimeUnit.MINUTES);
            }
        } finally {
            pool.shutdownNow();
        }
    }

    /** Null before JDK 21. */
    public static ExecutorService virtual() {
        Method factory = ClassUtils.getMethodIfAvailable(Executors.class, "newVirtualThreadPerTaskExecutor");
        return factory == null || Runtime.version().feature() < 21
                ? null
                : (ExecutorService) ReflectionUtils.invokeMethod(factory, null);
    }

    public interface Task {
        void run(int index) throws Exception;
    }
}
