package dev.decorators.support;

import static java.lang.annotation.ElementType.METHOD;
import static java.lang.annotation.ElementType.TYPE;
import static java.lang.annotation.RetentionPolicy.RUNTIME;

import dev.decorators.DecoratedBy;
import dev.decorators.DecoratedMethod;
import dev.decorators.Decorator;
import dev.decorators.Invoker;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.Target;

/** A user's own decorator: leaves its value on the {@link Trail}. */
@Retention(RUNTIME)
@Target({METHOD, TYPE})
@Repeatable(Mark.Marks.class)
@DecoratedBy(Mark.Impl.class)
public @interface Mark {

    String value() default "mark";

    @Retention(RUNTIME)
    @Target({METHOD, TYPE})
    @interface Marks {
        Mark[] value();
    }

    record Impl(Trail trail) implements Decorator<Mark> {
        @Override
        public Invoker decorate(Mark annotation, DecoratedMethod method, Invoker next) {
            trail.decorated().add(method.name());
            String value = annotation.value();
            return call -> {
                trail.add(value);
                return next.invoke(call);
            };
        }
    }
}
