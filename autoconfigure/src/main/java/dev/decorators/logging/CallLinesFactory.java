package dev.decorators.logging;

import dev.decorators.DecoratedMethod;
import dev.decorators.rendering.Renderer;
import java.lang.reflect.Parameter;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.env.Environment;

/** Makes each method's {@link CallLines}, and warns once if classes were compiled without parameter names. */
final class CallLinesFactory {

    private static final Logger LOG = LoggerFactory.getLogger(CallLinesFactory.class);

    private final Renderer renderer;
    private final AtomicBoolean warned = new AtomicBoolean();

    CallLinesFactory(Environment environment) {
        this.renderer = Renderer.of(environment);
    }

    CallLines of(DecoratedMethod method) {
        if (lacksNames(method) && warned.compareAndSet(false, true)) {
            LOG.warn(
                    "{} has no parameter names, so any of its text arguments could be a secret and all are masked."
                            + " Compile with -parameters, as Boot's Maven parent and Gradle plugin do.",
                    method.name());
        }
        return new CallLines(renderer.forMethod(method), method);
    }

    private static boolean lacksNames(DecoratedMethod method) {
        // Nobody can compile what a bean inherits from the JDK again.
        if (method.parameterNames().isEmpty()
                || method.method().getDeclaringClass().getName().startsWith("java.")) {
            return false;
        }
        Parameter first = method.method().getParameters()[0];
        return !first.isNamePresent() && method.parameterNames().get(0).equals(first.getName());
    }
}
