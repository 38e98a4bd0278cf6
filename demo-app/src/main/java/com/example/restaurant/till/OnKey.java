package com.example.restaurant.till;

import static java.lang.annotation.ElementType.METHOD;
import static java.lang.annotation.RetentionPolicy.RUNTIME;

import dev.decorators.DecoratedBy;
import java.lang.annotation.Retention;
import java.lang.annotation.Target;

/** Binds a method without parameters to a key of the {@link Keypad}. */
@Retention(RUNTIME)
@Target(METHOD)
@DecoratedBy(value = Keypad.class, kind = DecoratedBy.Kind.ESSENTIAL)
public @interface OnKey {

    char value();
}
