package com.example.restaurant.till;

import dev.decorators.CannotDecorateException;
import dev.decorators.DecoratedMethod;
import dev.decorators.Registrar;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** The till's keys. */
@Component
public class Keypad implements Registrar<OnKey> {

    private final Map<Character, Handler> handlers = new ConcurrentHashMap<>();

    @Override
    public void register(OnKey annotation, DecoratedMethod method, Handler handler) {
        if (handlers.putIfAbsent(annotation.value(), handler) != null) {
            throw new CannotDecorateException("the key '" + annotation.value() + "' is taken", "Choose another key.");
        }
    }

    public @Nullable Object press(char key) throws Throwable {
        Handler handler = handlers.get(key);
        return handler == null ? null : handler.call();
    }
}
