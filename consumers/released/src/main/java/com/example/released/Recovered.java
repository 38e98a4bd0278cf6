package com.example.released;

import static java.lang.annotation.RetentionPolicy.RUNTIME;

import dev.decorators.DecoratedBy;
import dev.decorators.DecoratedMethod;
import dev.decorators.Decorator;
import dev.decorators.Invoker;
import java.lang.annotation.Retention;

/** A namesake that the application pauses, which the essential built-in would refuse. */
@Retention(RUNTIME)
@DecoratedBy(Recovered.Impl.class)
public @interface Recovered {
    final class Impl implements Decorator<Recovered> {
        @Override
        public Invoker decorate(Recovered annotation, DecoratedMethod method, Invoker next) {
            return method.outcome().map(next, value -> "not paused");
        }
    }
}
