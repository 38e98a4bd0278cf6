package dev.decorators.stack;

import java.security.CodeSource;
import java.util.List;
import java.util.Objects;

/** Tells code that the user can change from a library's. */
public final class Libraries {

    private static final List<String> FRAMEWORK = List.of("org.springframework.", "io.micrometer.", "java.");

    private Libraries() {}

    /** Whether the class is Spring's, Micrometer's or the JDK's. */
    public static boolean isFramework(Class<?> type) {
        String name = type.getName();
        return FRAMEWORK.stream().anyMatch(name::startsWith) && !name.startsWith("org.springframework.samples.");
    }

    /**
     * Whether a class has this supertype from a library: from the framework, or from another jar and under another
     * domain. The modules of one project share their domain.
     */
    public static boolean supplies(Class<?> supertype, Class<?> type) {
        CodeSource source = supertype.getProtectionDomain().getCodeSource();
        return isFramework(supertype)
                || (!domainOf(supertype).equals(domainOf(type))
                        && !Objects.equals(source, type.getProtectionDomain().getCodeSource())
                        && (source == null
                                || String.valueOf(source.getLocation()).contains(".jar")));
    }

    /** Under {@code io.github} or {@code uk.co}, it takes a third part to name an owner. */
    private static String domainOf(Class<?> type) {
        return type.getPackageName().replaceFirst("^([^.]+(\\.(github|gitlab|co|com|org))?\\.[^.]+)\\..*", "$1");
    }
}
