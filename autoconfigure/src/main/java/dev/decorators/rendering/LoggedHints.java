package dev.decorators.rendering;

import org.springframework.boot.context.properties.bind.BindableRuntimeHintsRegistrar;

/** Lets {@link LoggedProperties}, which is no bean, be bound under Spring AOT. */
final class LoggedHints extends BindableRuntimeHintsRegistrar {

    LoggedHints() {
        super(LoggedProperties.class);
    }
}
