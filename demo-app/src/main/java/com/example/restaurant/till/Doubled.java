package com.example.restaurant.till;

import static java.lang.annotation.ElementType.METHOD;
import static java.lang.annotation.RetentionPolicy.RUNTIME;
import static java.util.Objects.requireNonNull;

import dev.decorators.DecoratedBy;
import dev.decorators.DecoratedMethod;
import dev.decorators.Decorator;
import dev.decorators.Invoker;
import java.lang.annotation.Retention;
import java.lang.annotation.Target;

/** Doubles an {@code int} result. */
@Retention(RUNTIME)
@Target(METHOD)
@DecoratedBy(Doubled.Impl.class)
public @interface Doubled {

    final class Impl implements Decorator<Doubled> {
        @Override
        public Invoker decorate(Doubled annotation, DecoratedMethod method, Invoker next) {
            return call -> 2 * (int) requireNonNull(next.invoke(call));
        }
    }
}
