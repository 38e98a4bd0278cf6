package dev.decorators.stack;

import java.lang.annotation.Annotation;
import org.jspecify.annotations.Nullable;

/**
 * One use of a decorator.
 *
 * @param annotation its attributes, with placeholders as written
 * @param place the method or class that it is written on, the name of a rule, or nothing for a stack made by hand
 */
public record Use(
        DecoratorType type,
        Annotation annotation,
        Source source,
        @Nullable Object place) {

    /** Where a use comes from. A stack made by hand counts as written on the method. */
    public enum Source {
        METHOD,
        CLASS,
        RULE
    }
}
