package com.example.shop;

import static java.lang.annotation.ElementType.METHOD;
import static java.lang.annotation.RetentionPolicy.RUNTIME;

import dev.decorators.DecoratedBy;
import dev.decorators.DecoratedMethod;
import dev.decorators.Decorator;
import dev.decorators.Invoker;
import java.lang.annotation.Retention;
import java.lang.annotation.Target;
import org.springframework.util.StringUtils;

/** A decorator of the user's own. */
@Retention(RUNTIME)
@Target(METHOD)
@DecoratedBy(Capitalized.Impl.class)
public @interface Capitalized {
    final class Impl implements Decorator<Capitalized> {
        @Override
        public Invoker decorate(Capitalized annotation, DecoratedMethod method, Invoker next) {
            return method.outcome().map(next, value -> StringUtils.capitalize(String.valueOf(value)));
        }
    }
}
