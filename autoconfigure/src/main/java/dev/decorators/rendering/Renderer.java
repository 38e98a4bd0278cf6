package dev.decorators.rendering;

import dev.decorators.DecoratedMethod;
import org.springframework.core.env.Environment;
import org.springframework.util.function.SingletonSupplier;

/**
 * Turns a call's values and failures into text that has no secret, is one line and is bounded, as {@code @Logged} does.
 *
 * <pre>{@code
 * MethodRenderer lines = Renderer.of(environment).forMethod(method);    // in decorate
 * log.info("refused {}", lines.forCall(call).argument(0));              // in the invoker
 * }</pre>
 */
public final class Renderer {

    /** What stands for a secret. */
    public static final String MASK = "***";

    private final SingletonSupplier<Values> values;

    private Renderer(Environment environment) {
        this.values = SingletonSupplier.of(() -> new Values(LoggedProperties.of(environment)));
    }

    /** A renderer that follows {@code decorators.logged.*}. Make one per decorator: it remembers classes. */
    public static Renderer of(Environment environment) {
        return new Renderer(environment);
    }

    /**
     * Works out what can be known of a method before it is called.
     *
     * @throws dev.decorators.CannotDecorateException if a property has a bad value
     */
    public MethodRenderer forMethod(DecoratedMethod method) {
        return new MethodRenderer(values.obtain(), method);
    }
}
