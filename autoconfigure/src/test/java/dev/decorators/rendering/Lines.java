package dev.decorators.rendering;

import dev.decorators.DecoratedBy;
import dev.decorators.DecoratedMethod;
import dev.decorators.Decorator;
import dev.decorators.Invoker;
import dev.decorators.test.TestDecorators;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.Map;
import org.springframework.core.env.Environment;

/** Renders values as a user's decorator would, through the public API, and without filling the build's log. */
final class Lines {

    static final Lines DEFAULT = new Lines(Map.of());

    private final Subject subject;

    Lines(Map<String, ?> properties) {
        this.subject = TestDecorators.withProperties(properties).wrap(new Subject());
    }

    static String of(Object value) {
        return DEFAULT.forCallWith(value, null).argument(0);
    }

    CallRenderer forCallWith(Object one, Object other) {
        return subject.call(one, other);
    }

    @Retention(RetentionPolicy.RUNTIME)
    @DecoratedBy(HandingOver.class)
    @interface HandsOverRenderer {}

    record HandingOver(Environment environment) implements Decorator<HandsOverRenderer> {
        @Override
        public Invoker decorate(HandsOverRenderer annotation, DecoratedMethod method, Invoker next) {
            return Renderer.of(environment).forMethod(method)::forCall;
        }
    }

    static class Subject {
        @HandsOverRenderer
        public CallRenderer call(Object one, Object other) {
            throw new AssertionError("The decorator answers.");
        }
    }
}
