package dev.decorators.behaviour;

import static java.lang.annotation.RetentionPolicy.RUNTIME;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.decorators.CannotDecorateException;
import dev.decorators.DecoratedBy;
import dev.decorators.DecoratedMethod;
import dev.decorators.Registrar;
import dev.decorators.support.Door;
import dev.decorators.support.InEveryMode;
import dev.decorators.support.Mark;
import dev.decorators.support.Trail;
import dev.decorators.support.WithApp;
import java.lang.annotation.Retention;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Scope;

class RegistrarTest extends InEveryMode {

    @Retention(RUNTIME)
    @DecoratedBy(Keys.class)
    @interface OnKey {
        char value();
    }

    static class Keys implements Registrar<OnKey> {
        final Map<Character, Handler> handlers = new TreeMap<>();

        @Override
        public void register(OnKey annotation, DecoratedMethod method, Handler handler) {
            if (handlers.putIfAbsent(annotation.value(), handler) != null) {
                throw new CannotDecorateException("the key is taken", "Pick another.");
            }
        }
    }

    static class Printer implements Function<String, String> {
        @Override
        @Mark
        @OnKey('p')
        @Door
        public String apply(String text) {
            return text.substring(1);
        }
    }

    @Lazy
    static class Sleeper implements Runnable {
        Sleeper(Trail trail) {
            trail.add("created");
        }

        @Override
        @OnKey('s')
        public void run() {}
    }

    @Scope("prototype")
    static class Passing implements Runnable {
        @Override
        @OnKey('x')
        public void run() {}
    }

    @Test
    void handsOverEachSingletonMethodOnceToBeCalledThroughAllDecorators() {
        app(Keys.class, Printer.class, Sleeper.class, Passing.class).run(context -> {
            Map<Character, Registrar.Handler> handlers = context.getBean(Keys.class).handlers;
            assertThat(handlers).containsOnlyKeys('p', 's');
            assertThat(Trail.of(context).take()).isEmpty();
            assertThat(handlers.get('p').call("abc")).isEqualTo("bc");
            handlers.get('s').call();
            assertThat(Trail.of(context).take()).containsExactly("door", "mark", "created");
            assertThatThrownBy(() -> handlers.get('p').call("")).isInstanceOf(StringIndexOutOfBoundsException.class);
        });
    }

    @Test
    void refusedRegistrationStopsTheStart() {
        assertThat(WithApp.failureOf(app(Printer.class).withBean("second", Printer.class)))
                .contains("@OnKey on Printer.apply cannot be registered, because the key is taken. Pick another.");
    }
}
