package dev.decorators.metrics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.decorators.support.Threads;
import dev.decorators.test.TestDecorators;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Path;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProfiledTest {

    private final MeterRegistry meters = new SimpleMeterRegistry();
    private final Worker worker = TestDecorators.create(meters).wrap(new Worker());

    static class Worker {
        @Profiled
        public byte[] allocate(int bytes) {
            return new byte[bytes];
        }
    }

    @Test
    void chargesEachThreadOnlyItsOwnAllocation() throws Exception {
        Threads.together(4, index -> worker.allocate(10_000_000));
        DistributionSummary allocated = meters.get("method.allocated")
                .tags("method", "allocate", "exception", "none")
                .summary();
        assertThat(allocated.count()).isEqualTo(4);
        assertThat(allocated.totalAmount()).isBetween(40e6, 44e6);
        assertThat(meters.get("method.cpu").timer().count()).isEqualTo(4);
    }

    @Test
    void emitsFlightRecorderEvent(@TempDir Path folder) throws IOException {
        try (Recording recording = new Recording()) {
            recording.enable("dev.decorators.Call");
            recording.start();
            assertThatThrownBy(() -> worker.allocate(-1)).isInstanceOf(NegativeArraySizeException.class);
            recording.dump(folder.resolve("calls.jfr"));
        }
        assertThat(RecordingFile.readAllEvents(folder.resolve("calls.jfr")))
                .extracting(event -> event.getString("method") + " " + event.getString("exception"))
                .containsExactly("Worker.allocate NegativeArraySizeException");
    }
}
