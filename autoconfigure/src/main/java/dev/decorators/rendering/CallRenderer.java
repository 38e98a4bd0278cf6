package dev.decorators.rendering;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Renders what belongs to one call, and keeps that call's secrets out of all of it. */
public final class CallRenderer {

    private final Values values;
    private final MethodRenderer method;
    private final List<String> secrets = new ArrayList<>(0);
    private final List<String> arguments = new ArrayList<>();

    CallRenderer(Values values, MethodRenderer method, List<@Nullable Object> given) {
        this.values = values;
        this.method = method;
        for (int index = 0; index < given.size(); index++) {
            if (method.isSecret(index)) {
                remember(given.get(index));
                arguments.add(Renderer.MASK);
            } else {
                arguments.add(values.render(given.get(index), method.isUnnamed(index), this::remember));
            }
        }
    }

    /** An argument, as it was when this renderer was made. */
    public String argument(int index) {
        return scrub(arguments.get(index));
    }

    /** What the method yielded. */
    public String result(@Nullable Object value) {
        return method.isSecretResult() ? Renderer.MASK : value(value);
    }

    /** Any other value, such as a key made from the arguments. Text comes in quotes. */
    public String value(@Nullable Object value) {
        return scrub(values.render(value, false, secret -> {}));
    }

    /** Free text, without quotes. */
    public String text(CharSequence text) {
        return Line.escape(scrub(text.toString()), values.maxLength());
    }

    /** The failure's class and message: {@code ArithmeticException: / by zero}. */
    public String failure(Throwable failure) {
        String message = failure.getMessage();
        return values.shapeOf(failure).name() + (message == null ? "" : ": " + text(message));
    }

    /** A failure to hand to a logger, with the frames of this one. */
    public Throwable safeCopy(Throwable failure) {
        String message = failure.getMessage();
        if (message == null || message.equals(text(message))) {
            return failure;
        }
        Throwable copy = new Throwable(failure(failure));
        copy.setStackTrace(failure.getStackTrace());
        return copy;
    }

    /** Whether the value is, holds or quotes a secret. */
    public boolean isSecret(@Nullable Object value) {
        return value(value).contains(Renderer.MASK);
    }

    private void remember(@Nullable Object secret) {
        if (secret instanceof String || secret instanceof Integer || secret instanceof Long) {
            secrets.add(secret.toString());
        }
    }

    private String scrub(String text) {
        String safe = text;
        for (String secret : secrets) {
            safe = secret.length() < 3 ? safe : safe.replace(secret, Renderer.MASK);
        }
        return safe;
    }
}
