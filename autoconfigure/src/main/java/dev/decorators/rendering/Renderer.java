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

    private final SingletonSupplier<LoggedProperties> properties;
    private final SingletonSupplier<Shapes> shapes;

    private Renderer(Environment environment) {
        this.properties = SingletonSupplier.of(() -> LoggedProperties.of(environment));
        this.shapes = SingletonSupplier.of(() -> new Shapes(properties.obtain().names()));
    }

    /** A renderer that follows {@code decorators.logged.*}. Make one per decorator: it remembers classes. */
    public static Renderer of(Environment environment) {
        return new Renderer(environment);
    }

    /**
     * Whether this thread is in code that a renderer called, such as an argument's {@code toString}. A decorated method
     * that is called from there was not called by the application, and needs no line.
     */
    public static boolean isRendering() {
        return Reentry.depth() > 0;
    }

    /**
     * Works out what can be known of a method before it is called.
     *
     * @throws dev.decorators.CannotDecorateException if a property has a bad value
     */
    public MethodRenderer forMethod(DecoratedMethod method) {
        return new MethodRenderer(properties.obtain(), shapes.obtain(), method);
    }
}
