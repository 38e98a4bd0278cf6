package dev.decorators.benchmarks;

import java.util.List;
import java.util.Locale;

/** The values of {@code decorators.mode}. */
public enum Way {
    SUBCLASS,
    PROXY,
    WEAVING;

    String property() {
        return "decorators.mode=" + name().toLowerCase(Locale.ROOT);
    }

    List<String> jvmOptions() {
        return this == WEAVING ? List.of(Jars.agent()) : List.of();
    }
}
