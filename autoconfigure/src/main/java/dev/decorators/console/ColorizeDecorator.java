package dev.decorators.console;

import dev.decorators.CannotDecorateException;
import dev.decorators.DecoratedMethod;
import dev.decorators.Decorator;
import dev.decorators.Invoker;
import dev.decorators.Outcome;
import java.util.Map;
import org.springframework.core.env.Environment;

final class ColorizeDecorator implements Decorator<Colorize> {

    private final boolean showsColor;

    ColorizeDecorator(Environment environment) {
        this.showsColor = Terminal.showsColor(environment);
    }

    @Override
    public Invoker decorate(Colorize annotation, DecoratedMethod method, Invoker next) {
        Outcome outcome = method.outcome();
        if (!outcome.valueType().isAssignableFrom(String.class)) {
            throw new CannotDecorateException(
                    "the method yields " + outcome.valueType().getSimpleName() + ", and only text has a colour",
                    "Return a String, or remove the annotation.");
        }
        if (!showsColor) {
            return next;
        }
        Map<String, Color> palette =
                Map.of("SUCCESS", annotation.success(), "WARNING", annotation.warning(), "ERROR", annotation.error());
        return outcome.map(next, value -> value instanceof String text ? paint(text, palette) : value);
    }

    private static String paint(String text, Map<String, Color> palette) {
        Color color = palette.get(text.substring(0, Math.max(0, text.indexOf(':'))));
        return color == null ? text : color.paint(text);
    }
}
