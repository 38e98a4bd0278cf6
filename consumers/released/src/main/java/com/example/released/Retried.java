package com.example.released;

import static java.lang.annotation.RetentionPolicy.RUNTIME;

import dev.decorators.DecoratedBy;
import dev.decorators.DecoratedMethod;
import dev.decorators.Decorator;
import dev.decorators.Invoker;
import java.io.IOException;
import java.lang.annotation.Retention;

/** As the manual of 0.1.0 taught it. A built-in has the same name now. */
@Retention(RUNTIME)
@DecoratedBy(Retried.Impl.class)
public @interface Retried {
    int attempts() default 3;

    final class Impl implements Decorator<Retried> {
        @Override
        public Invoker decorate(Retried annotation, DecoratedMethod method, Invoker next) {
            if (method.outerDecorators().contains("transacted")) {
                method.reportMisuse("repeats work inside one transaction", "Write it above @Transacted.");
            }
            int attempts = annotation.attempts();
            return call -> {
                for (int attempt = 1; ; attempt++) {
                    try {
                        return next.invoke(call);
                    } catch (IOException failure) {
                        if (attempt >= attempts) {
                            throw failure;
                        }
                    }
                }
            };
        }
    }
}
