package dev.decorators.docs;

import dev.decorators.DecoratedMethod;
import dev.decorators.Registrar;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.stereotype.Component;

// example: keyboard
@Component
public class Keyboard implements Registrar<OnKey> {
    private final Map<Character, Handler> handlers = new ConcurrentHashMap<>();

    @Override
    public void register(OnKey annotation, DecoratedMethod method, Handler handler) {
        handlers.put(annotation.value(), handler);
    }

    public Object press(char key) throws Throwable {
        return handlers.getOrDefault(key, arguments -> null).call();
    }
}
// end
