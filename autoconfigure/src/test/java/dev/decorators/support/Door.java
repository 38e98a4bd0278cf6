package dev.decorators.support;

import static java.lang.annotation.ElementType.METHOD;
import static java.lang.annotation.ElementType.TYPE;
import static java.lang.annotation.RetentionPolicy.RUNTIME;

import dev.decorators.DecoratedBy;
import dev.decorators.DecoratedMethod;
import dev.decorators.Decorator;
import dev.decorators.Invoker;
import java.lang.annotation.Retention;
import java.lang.annotation.Target;

/** A user's own guard: leaves its value on the {@link Trail}, and refuses if that is "shut". */
@Retention(RUNTIME)
@Target({METHOD, TYPE})
@DecoratedBy(value = Door.Impl.class, kind = DecoratedBy.Kind.GUARD)
public @interface Door {

    String value() default "door";

    record Impl(Trail trail) implements Decorator<Door> {
        @Override
        public Invoker decorate(Door annotation, DecoratedMethod method, Invoker next) {
            return method.outcome().guard(next, call -> {
                trail.add(annotation.value());
                if (annotation.value().equals("shut")) {
                    throw new IllegalStateException("shut");
                }
                return null;
            });
        }
    }
}
