package dev.decorators.observation;

import static org.awaitility.Awaitility.await;

import io.micrometer.observation.ObservationRegistry;
import io.micrometer.tracing.handler.DefaultTracingObservationHandler;
import io.micrometer.tracing.otel.bridge.OtelCurrentTraceContext;
import io.micrometer.tracing.otel.bridge.OtelTracer;
import io.opentelemetry.sdk.testing.exporter.InMemorySpanExporter;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.data.SpanData;
import io.opentelemetry.sdk.trace.export.SimpleSpanProcessor;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Observations that reach an in-memory OpenTelemetry exporter through Micrometer Tracing. */
public final class Spans {

    private final InMemorySpanExporter exporter = InMemorySpanExporter.create();
    private final ObservationRegistry registry = ObservationRegistry.create();

    public Spans() {
        SdkTracerProvider provider = SdkTracerProvider.builder()
                .addSpanProcessor(SimpleSpanProcessor.create(exporter))
                .build();
        OtelTracer tracer = new OtelTracer(provider.get("test"), new OtelCurrentTraceContext(), event -> {});
        registry.observationConfig().observationHandler(new DefaultTracingObservationHandler(tracer));
    }

    public ObservationRegistry registry() {
        return registry;
    }

    public List<SpanData> ended() {
        return exporter.getFinishedSpanItems();
    }

    /** Each span that has ended, as {@code parent > child}, once there are this many. */
    public List<String> tree(int count) {
        await().pollDelay(Duration.ZERO).until(() -> ended().size() >= count);
        Map<String, String> names = ended().stream().collect(Collectors.toMap(SpanData::getSpanId, SpanData::getName));
        return ended().stream()
                .map(span -> names.getOrDefault(span.getParentSpanId(), "root") + " > " + span.getName())
                .toList();
    }
}
