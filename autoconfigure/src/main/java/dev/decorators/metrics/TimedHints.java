package dev.decorators.metrics;

import org.springframework.boot.context.properties.bind.BindableRuntimeHintsRegistrar;

/** Lets {@link TimedProperties}, which is no bean, be bound under Spring AOT. */
final class TimedHints extends BindableRuntimeHintsRegistrar {

    TimedHints() {
        super(TimedProperties.class);
    }
}
