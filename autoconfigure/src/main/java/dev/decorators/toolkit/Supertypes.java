package dev.decorators.toolkit;

import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Tells what a class extends or implements by name, so that the library that has the supertype can stay optional. */
public final class Supertypes {

    /** Stored with each class, so that it does not keep the class's loader alive. */
    private static final ClassValue<Set<String>> NAMES = new ClassValue<>() {
        @Override
        protected Set<String> computeValue(Class<?> type) {
            Set<String> names = new LinkedHashSet<>();
            collect(type, names);
            return Collections.unmodifiableSet(names);
        }
    };

    private Supertypes() {}

    /** Whether the type is, extends or implements the one with this qualified name. */
    public static boolean includes(Class<?> type, String name) {
        return NAMES.get(type).contains(name);
    }

    /** The qualified names of the type and all its supertypes. Each class comes before its superclass. */
    public static Set<String> namesOf(Class<?> type) {
        return NAMES.get(type);
    }

    private static void collect(@Nullable Class<?> type, Set<String> names) {
        if (type != null && names.add(type.getName())) {
            for (Class<?> implemented : type.getInterfaces()) {
                collect(implemented, names);
            }
            collect(type.getSuperclass(), names);
        }
    }
}
