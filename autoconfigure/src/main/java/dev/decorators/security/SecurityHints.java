package dev.decorators.security;

import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.RuntimeHintsRegistrar;

/** Lets {@link SecurityBeans} read its injection points under Spring AOT. */
final class SecurityHints implements RuntimeHintsRegistrar {

    @Override
    public void registerHints(RuntimeHints hints, @Nullable ClassLoader loader) {
        Stream.of(SecurityBeans.InjectionPoints.class.getDeclaredFields()).forEach(hints.reflection()::registerField);
    }
}
