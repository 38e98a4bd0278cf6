package dev.decorators.security;

import dev.decorators.Collaborator;
import dev.decorators.DecoratedMethod;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/** Counts refusals. It asks the registry each time, so a counter that was removed comes back. */
final class Denials {

    private static final Logger LOG = LoggerFactory.getLogger(Denials.class);

    private final Collaborator<MeterRegistry> registry;
    private final AtomicBoolean faultReported = new AtomicBoolean();

    Denials(ConfigurableListableBeanFactory beans) {
        this.registry = new Collaborator<>(beans, MeterRegistry.class);
    }

    /** Counts a call by nobody, and gives the refusal's message. */
    String unauthenticated(DecoratedMethod method) {
        count(method, "unauthenticated");
        return method.name() + " needs a caller who is signed in";
    }

    /** Counts a call with too few rights, and gives the refusal's message. */
    String forbidden(DecoratedMethod method) {
        count(method, "forbidden");
        return method.name() + " needs rights that the caller lacks";
    }

    private void count(DecoratedMethod method, String reason) {
        try {
            MeterRegistry meters = registry.ifReady();
            if (meters != null) {
                Counter.builder("decorators.denied")
                        .description("Calls refused by @Authenticated")
                        .tag("class", method.type().getName())
                        .tag("method", method.method().getName())
                        .tag("reason", reason)
                        .register(meters)
                        .increment();
            }
        } catch (RuntimeException fault) {
            if (faultReported.compareAndSet(false, true)) {
                LOG.warn("Refusals cannot be counted. Callers are refused all the same.", fault);
            }
        }
    }
}
