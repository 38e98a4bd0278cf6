package dev.decorators.concurrency;

import static org.assertj.core.api.Assertions.assertThat;

import dev.decorators.cache.Memoized;
import dev.decorators.logging.Logged;
import dev.decorators.metrics.Profiled;
import dev.decorators.metrics.Timed;
import dev.decorators.support.Threads;
import dev.decorators.test.TestDecorators;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.event.Level;

@EnabledForJreRange(minVersion = 21, disabledReason = "Virtual threads need JDK 21")
class VirtualThreadsTest {

    static class Sleeper {
        private int calls;

        @Logged(level = Level.DEBUG)
        @Timed
        @Profiled
        @Memoized
        @Locked
        public int sleep(int key) throws InterruptedException {
            int seen = calls;
            Thread.sleep(1);
            calls = seen + 1;
            return calls;
        }
    }

    @Test
    void nothingPinsAndNothingWrongIsRecorded(@TempDir Path folder) throws Exception {
        MeterRegistry meters = new SimpleMeterRegistry();
        Sleeper sleeper = TestDecorators.create(meters).wrap(new Sleeper());
        sleeper.sleep(-1);
        ExecutorService virtual = Threads.virtual();
        try (Recording recording = new Recording()) {
            recording.enable("jdk.VirtualThreadPinned").withoutThreshold();
            recording.disable("dev.decorators.Call");
            recording.start();
            List<Callable<Integer>> calls = IntStream.range(0, 400)
                    .<Callable<Integer>>mapToObj(index -> () -> sleeper.sleep(index / 2))
                    .toList();
            for (Future<Integer> result : virtual.invokeAll(calls)) {
                result.get();
            }
            recording.dump(folder.resolve("pinned.jfr"));
        }
        virtual.shutdown();
        assertThat(sleeper.sleep(-2)).isEqualTo(202);
        // The JVM itself pins a thread briefly while it loads or initialises a class.
        assertThat(RecordingFile.readAllEvents(folder.resolve("pinned.jfr")))
                .map(event -> event.getStackTrace().getFrames().stream()
                        .map(frame -> frame.getMethod().getName())
                        .toList())
                .filteredOn(methods -> !methods.contains("<clinit>") && !methods.contains("loadClass"))
                .noneMatch(methods -> methods.contains("parkOnCarrierThread"));
        assertThat(meters.get("method.timed").timer().count()).isEqualTo(402);
        assertThat(meters.get("method.cpu").timer().count()).isEqualTo(2);
        assertThat(meters.get("method.allocated").summary().count()).isEqualTo(2);
    }
}
