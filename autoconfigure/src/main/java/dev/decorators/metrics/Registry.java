package dev.decorators.metrics;

import dev.decorators.CannotDecorateException;
import dev.decorators.Collaborator;
import dev.decorators.DecoratedMethod;
import dev.decorators.Outcome;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/** The application's meter registry, which may be missing, or not ready for a call made early in start-up. */
final class Registry {

    private static final Logger LOG = LoggerFactory.getLogger(Registry.class);

    private final Collaborator<MeterRegistry> bean;
    private final Map<MeterRegistry, Meters> meters = new ConcurrentHashMap<>();
    private final AtomicBoolean warned = new AtomicBoolean();
    private final Set<MeterRegistry> watched = ConcurrentHashMap.newKeySet();
    private final ThreadLocal<List<String>> rejections = new ThreadLocal<>();

    Registry(ConfigurableListableBeanFactory beans) {
        this.bean = new Collaborator<>(beans, MeterRegistry.class);
    }

    /** An observer that records in meters made by {@code register}: now if the registry is ready, else when it is. */
    Outcome.@Nullable Observer observer(DecoratedMethod method, Function<Meters, Outcome.Observer> register) {
        if (!bean.exists()) {
            if (warned.compareAndSet(false, true)) {
                LOG.warn(
                        "There is no MeterRegistry bean, so the meters of {} and others are not recorded."
                                + " Add Actuator (spring-boot-starter-actuator).",
                        method.name());
            }
            return null;
        }
        MeterRegistry ready = bean.ifReady();
        if (ready != null) {
            return registerChecked(ready, method, register);
        }
        AtomicReference<Outcome.Observer> late = new AtomicReference<>();
        return call -> {
            MeterRegistry registry = late.get() == null ? bean.ifReady() : null;
            if (registry != null) {
                late.set(register.apply(meters.computeIfAbsent(registry, Meters::new)));
            }
            Outcome.Observer observer = late.get();
            return observer != null ? observer.start(call) : (value, failure) -> {};
        };
    }

    /** A monitoring system may turn down a meter that clashes with another, and tells only its listeners. */
    private Outcome.Observer registerChecked(
            MeterRegistry registry, DecoratedMethod method, Function<Meters, Outcome.Observer> register) {
        watch(registry);
        List<String> reasons = new ArrayList<>();
        String cure = "Give it a meter name of its own, or the same tag keys and settings as its namesakes.";
        rejections.set(reasons);
        try {
            Outcome.Observer observer = register.apply(meters.computeIfAbsent(registry, Meters::new));
            reasons.forEach(reason -> method.reportMisuse("has a meter that clashes with another: " + reason, cure));
            return observer;
        } catch (IllegalArgumentException clash) {
            throw new CannotDecorateException("its meter clashes with another: " + clash.getMessage(), cure);
        } finally {
            rejections.remove();
        }
    }

    private void watch(MeterRegistry registry) {
        if (registry instanceof CompositeMeterRegistry composite) {
            composite.getRegistries().forEach(this::watch);
        } else if (watched.add(registry)) {
            registry.config().onMeterRegistrationFailed((id, reason) -> {
                List<String> reasons = rejections.get();
                if (reasons != null) {
                    reasons.add(id.getName() + ": " + reason);
                }
            });
        }
    }
}
