package dev.decorators.resilience;

import dev.decorators.Collaborator;
import dev.decorators.DecoratedMethod;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.util.ClassUtils;

/** Counts one kind of event per method. Each is looked up anew: they are rare, and the registry may be cleared. */
final class Counters {

    private static final Logger LOG = LoggerFactory.getLogger(Counters.class);

    private final Collaborator<MeterRegistry> registry;
    private final String name;
    private final String description;
    private final AtomicBoolean faultReported = new AtomicBoolean();

    Counters(ConfigurableListableBeanFactory beans, String name, String description) {
        this.registry = new Collaborator<>(beans, MeterRegistry.class);
        this.name = name;
        this.description = description;
    }

    void count(DecoratedMethod method) {
        increment(method, Tags.empty());
    }

    void count(DecoratedMethod method, Throwable failure) {
        String simple = failure.getClass().getSimpleName();
        increment(
                method, Tags.of("exception", simple.isEmpty() ? ClassUtils.getShortName(failure.getClass()) : simple));
    }

    private void increment(DecoratedMethod method, Tags tags) {
        try {
            MeterRegistry meters = registry.ifReady();
            if (meters != null) {
                Counter.builder(name)
                        .description(description)
                        .tag("class", method.type().getName())
                        .tag("method", method.method().getName())
                        .tags(tags)
                        .register(meters)
                        .increment();
            }
        } catch (RuntimeException fault) {
            if (faultReported.compareAndSet(false, true)) {
                LOG.warn("{} cannot be counted. Calls go on; later faults are not reported.", name, fault);
            }
        }
    }
}
