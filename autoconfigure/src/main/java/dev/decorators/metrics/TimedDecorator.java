package dev.decorators.metrics;

import dev.decorators.CannotDecorateException;
import dev.decorators.DecoratedMethod;
import dev.decorators.Decorator;
import dev.decorators.Invoker;
import dev.decorators.Outcome;
import dev.decorators.rendering.Renderer;
import dev.decorators.rendering.ValueTags;
import dev.decorators.toolkit.Durations;
import io.micrometer.core.aop.MeterTag;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.env.Environment;
import org.springframework.util.function.SingletonSupplier;

final class TimedDecorator implements Decorator<Timed>, DisposableBean {

    private final ConfigurableListableBeanFactory beans;
    private final Renderer renderer;
    private final Registry registry;
    private final SingletonSupplier<TimedProperties> properties;
    private final Map<Path, TimingsFile> files = new ConcurrentHashMap<>();

    TimedDecorator(ConfigurableListableBeanFactory beans, Environment environment) {
        this.beans = beans;
        this.renderer = Renderer.of(environment);
        this.registry = new Registry(beans);
        this.properties = SingletonSupplier.of(() -> TimedProperties.of(environment));
    }

    @Override
    public Invoker decorate(Timed annotation, DecoratedMethod method, Invoker next) {
        TimerSettings settings =
                new TimerSettings(annotation, properties.obtain().eager());
        Outcome.Observer slowLog = annotation.logAbove().isEmpty() ? null : slowLog(annotation.logAbove(), method);
        Outcome.Observer rows = annotation.file().isEmpty() ? null : rows(annotation.file(), method);
        ValueTags tags = ValueTags.of(MeterTag.class, method, renderer, beans);
        Outcome.Observer meter = registry.observer(method, meters -> settings.register(meters, method, tags));
        // The meter is innermost, so that it times neither the log nor the file. Each fails on its own.
        Invoker timed = next;
        for (Outcome.Observer observer : Arrays.asList(meter, slowLog, rows)) {
            timed = observer == null ? timed : method.outcome().observe(timed, observer);
        }
        return timed;
    }

    private static Outcome.Observer slowLog(String threshold, DecoratedMethod method) {
        long limit = nanosOf(threshold);
        Logger log = LoggerFactory.getLogger(method.type());
        String name = method.name();
        return call -> {
            long start = System.nanoTime();
            return (value, failure) -> {
                long nanos = System.nanoTime() - start;
                if (nanos >= limit) {
                    log.info("{} took {} ms", name, TimeUnit.NANOSECONDS.toMillis(nanos));
                }
            };
        };
    }

    private Outcome.Observer rows(String path, DecoratedMethod method) {
        TimingsFile file = files.computeIfAbsent(TimingsFile.locate(path), TimingsFile::open);
        String name = method.name();
        return call -> {
            long start = System.nanoTime();
            return (value, failure) -> file.append(name, System.nanoTime() - start, ByException.nameOf(failure));
        };
    }

    private static long nanosOf(String text) {
        try {
            return TimeUnit.NANOSECONDS.convert(Durations.zeroOrMore("logAbove", text));
        } catch (CannotDecorateException invalid) {
            throw new CannotDecorateException(
                    String.valueOf(invalid.getMessage()),
                    "Write it as \"250ms\" or \"2s\", or \"0\" to log every call.");
        }
    }

    @Override
    public void destroy() {
        files.values().forEach(TimingsFile::close);
    }
}
