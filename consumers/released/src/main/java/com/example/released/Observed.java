package com.example.released;

import static java.lang.annotation.RetentionPolicy.RUNTIME;

import dev.decorators.DecoratedBy;
import dev.decorators.DecoratedMethod;
import dev.decorators.Decorator;
import dev.decorators.Invoker;
import java.lang.annotation.Retention;

/** Another namesake of a later built-in. This one is listed, and a rule names it. */
@Retention(RUNTIME)
@DecoratedBy(Observed.Impl.class)
public @interface Observed {
    final class Impl implements Decorator<Observed> {
        @Override
        public Invoker decorate(Observed annotation, DecoratedMethod method, Invoker next) {
            return call -> {
                Released.say("observed " + method.name() + call.arguments());
                return next.invoke(call);
            };
        }
    }
}
