package dev.decorators.rendering;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Turns any value into text that has no secret, is one line and bounded, and costs no more for a huge value. */
final class Values {

    static final String MASK = "***";

    private final int maxLength;
    private final SecretNames secrets;
    private final Map<Class<?>, Shape> shapes = new ConcurrentHashMap<>();

    Values(LoggedProperties properties) {
        this.maxLength = properties.maxLength();
        this.secrets = new SecretNames(properties.maskedNames());
    }

    /**
     * Never throws.
     *
     * @param maskText whether text is masked unless a field or key gives it a harmless name
     * @param masked told each value that was hidden
     */
    String render(@Nullable Object value, boolean maskText, Consumer<@Nullable Object> masked) {
        try {
            return new Rendering(this, new Line(maxLength), masked).of(value, maskText);
        } catch (Throwable hostile) {
            return Line.escape(
                    "<unprintable " + (value == null ? "" : value.getClass().getSimpleName()) + ">", maxLength);
        }
    }

    int maxLength() {
        return maxLength;
    }

    boolean isSecret(String name) {
        return secrets.isSecret(name);
    }

    /** A key that is too long to search counts as secret. */
    boolean isSecretKey(@Nullable Object key) {
        if (key instanceof CharSequence text) {
            return text.length() > maxLength || secrets.isSecret(text);
        }
        return key instanceof Enum<?> constant && secrets.isSecret(constant.name());
    }

    Shape shapeOf(Object value) {
        Shape known = shapes.get(value.getClass());
        return known != null ? known : shapes.computeIfAbsent(value.getClass(), type -> Shape.of(type, secrets));
    }
}
