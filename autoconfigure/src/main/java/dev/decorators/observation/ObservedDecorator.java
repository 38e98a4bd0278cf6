package dev.decorators.observation;

import dev.decorators.CannotDecorateException;
import dev.decorators.Collaborator;
import dev.decorators.DecoratedMethod;
import dev.decorators.Decorator;
import dev.decorators.Invoker;
import dev.decorators.rendering.Renderer;
import dev.decorators.rendering.ValueTags;
import io.micrometer.common.KeyValues;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import java.lang.annotation.Annotation;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;

final class ObservedDecorator implements Decorator<Observed> {

    private static final Logger LOG = LoggerFactory.getLogger(ObservedDecorator.class);

    /** Micrometer has had it since 1.16. */
    private static final String KEY_VALUE = "io.micrometer.observation.annotation.ObservationKeyValue";

    private final ConfigurableListableBeanFactory beans;
    private final Collaborator<ObservationRegistry> bean;
    private final Renderer renderer;
    private final Handling handling = new Handling();
    private final AtomicBoolean warned = new AtomicBoolean();

    ObservedDecorator(ConfigurableListableBeanFactory beans, Environment environment) {
        this.beans = beans;
        this.bean = new Collaborator<>(beans, ObservationRegistry.class);
        this.renderer = Renderer.of(environment);
    }

    @Override
    public Invoker decorate(Observed annotation, DecoratedMethod method, Invoker next) {
        if (annotation.lowCardinalityKeyValues().length % 2 != 0) {
            throw new CannotDecorateException(
                    "lowCardinalityKeyValues has an odd number of elements, "
                            + Arrays.toString(annotation.lowCardinalityKeyValues()),
                    "Give a value after each key, as in {\"region\", \"eu\"}.");
        }
        ValueTags tags = tagsOf(method);
        if (!bean.exists()) {
            if (warned.compareAndSet(false, true)) {
                LOG.warn(
                        "There is no ObservationRegistry bean, so calls of {} and others are not observed."
                                + " Add Actuator (spring-boot-starter-actuator).",
                        method.name());
            }
            return next;
        }
        // Micrometer names the class that declares the method. A lambda or a repository is known by its interface.
        Class<?> owner =
                method.type().isInterface() ? method.type() : method.method().getDeclaringClass();
        String name = method.method().getName();
        return method.outcome()
                .scope(
                        next,
                        new Observations(
                                registry(),
                                handling,
                                annotation.name().isEmpty() ? "method.observed" : annotation.name(),
                                annotation.contextualName().isEmpty()
                                        ? owner.getSimpleName() + "#" + name
                                        : annotation.contextualName(),
                                KeyValues.of("class", owner.getName(), "method", name)
                                        .and(annotation.lowCardinalityKeyValues()),
                                tags,
                                null));
    }

    /** Calls that come before the registry is ready are not observed. */
    private Supplier<ObservationRegistry> registry() {
        ObservationRegistry ready = bean.ifReady();
        if (ready != null) {
            return () -> ready;
        }
        AtomicReference<ObservationRegistry> late = new AtomicReference<>();
        return () -> {
            if (late.get() == null) {
                late.set(bean.ifReady());
            }
            return Objects.requireNonNullElse(late.get(), ObservationRegistry.NOOP);
        };
    }

    private @Nullable ValueTags tagsOf(DecoratedMethod method) {
        ClassLoader loader = Observation.class.getClassLoader();
        if (!ClassUtils.isPresent(KEY_VALUE, loader)) {
            return null;
        }
        ValueTags tags = ValueTags.of(
                ClassUtils.resolveClassName(KEY_VALUE, loader).asSubclass(Annotation.class), method, renderer, beans);
        return tags.isEmpty() ? null : tags;
    }
}
