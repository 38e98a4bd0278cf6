package dev.decorators.docs;

import static java.lang.annotation.ElementType.METHOD;
import static java.lang.annotation.RetentionPolicy.RUNTIME;

import dev.decorators.DecoratedBy;
import java.lang.annotation.Retention;
import java.lang.annotation.Target;

// example: key-annotation
@Retention(RUNTIME)
@Target(METHOD)
@DecoratedBy(value = Keyboard.class, kind = DecoratedBy.Kind.ESSENTIAL)
public @interface OnKey {
    char value();
}
// end
