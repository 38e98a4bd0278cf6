package dev.decorators.logging;

import dev.decorators.DecoratedMethod;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.env.Environment;
import org.springframework.util.function.SingletonSupplier;

/** Makes each method's {@link Wording}, and warns once if classes were compiled without parameter names. */
final class Wordings {

    private static final Logger LOG = LoggerFactory.getLogger(Wordings.class);

    private final SingletonSupplier<Renderer> renderer;
    private final AtomicBoolean warned = new AtomicBoolean();

    Wordings(Environment environment) {
        this.renderer = SingletonSupplier.of(() -> new Renderer(LoggedProperties.of(environment)));
    }

    Wording of(DecoratedMethod method) {
        Wording wording = new Wording(renderer.obtain(), method);
        if (wording.lacksNames() && warned.compareAndSet(false, true)) {
            LOG.warn(
                    "{} has no parameter names, so any of its text arguments could be a secret and all are masked."
                            + " Compile with -parameters, as Boot's Maven parent and Gradle plugin do.",
                    method.name());
        }
        return wording;
    }
}
