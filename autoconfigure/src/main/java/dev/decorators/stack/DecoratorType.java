package dev.decorators.stack;

import dev.decorators.Advice;
import dev.decorators.DecoratedBy;
import dev.decorators.Decorator;
import dev.decorators.settings.Switches;
import java.lang.annotation.Annotation;
import java.util.List;

/**
 * A decorator annotation, as this application's switches leave it at start-up.
 *
 * @param annotation the annotation that carries {@link DecoratedBy}
 */
public record DecoratorType(
        Class<? extends Annotation> annotation,
        Class<? extends Decorator<?>> implementation,
        String name,
        DecoratedBy.Kind kind,
        Switches.State initialState) {

    public boolean isGuard() {
        return kind == DecoratedBy.Kind.GUARD;
    }

    /** Whether it is a guard or essential: never paused, and fatal where it cannot work. */
    public boolean isVital() {
        return Switches.isVital(kind);
    }

    public boolean isInstalled() {
        return initialState != Switches.State.OFF;
    }

    /** The other advice that it has to be outside of. */
    public List<Advice.Kind> outside() {
        return List.of(annotation.getAnnotation(DecoratedBy.class).outside());
    }

    /** The other advice that it has to be inside of. */
    public List<Advice.Kind> inside() {
        return List.of(annotation.getAnnotation(DecoratedBy.class).inside());
    }

    /** {@code @Logged}, for messages. */
    public String label() {
        return "@" + annotation.getSimpleName();
    }
}
