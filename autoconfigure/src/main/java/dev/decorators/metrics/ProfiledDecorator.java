package dev.decorators.metrics;

import dev.decorators.DecoratedMethod;
import dev.decorators.Decorator;
import dev.decorators.Invoker;
import dev.decorators.Outcome;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.Timer;
import java.util.concurrent.TimeUnit;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.util.ClassUtils;

final class ProfiledDecorator implements Decorator<Profiled> {

    private static final boolean FLIGHT_RECORDER = ClassUtils.isPresent("jdk.jfr.Event", null);

    private final Registry registry;

    ProfiledDecorator(ConfigurableListableBeanFactory beans) {
        this.registry = new Registry(beans);
    }

    @Override
    public Invoker decorate(Profiled annotation, DecoratedMethod method, Invoker next) {
        Outcome outcome = method.outcome();
        Invoker profiled = next;
        if (outcome.kind() == Outcome.Kind.IMMEDIATE) {
            Outcome.Observer meters = registry.observer(method, ready -> meters(ready, method));
            profiled = meters == null ? next : outcome.observe(next, meters);
        } else {
            method.reportMisuse(
                    "records only its Flight Recorder event: the work of a result that comes later moves between"
                            + " threads, so its CPU time and allocation cannot be measured",
                    "Put @Profiled on the blocking method that does the work, or use @Timed.");
        }
        return FLIGHT_RECORDER ? outcome.observe(profiled, CallEvent.observer(method)) : profiled;
    }

    private static Outcome.Observer meters(Meters meters, DecoratedMethod method) {
        ByException<Timer> cpu = ByException.of(
                meters,
                method,
                (registry, tags) -> Timer.builder("method.cpu")
                        .description("CPU time of the calling thread")
                        .tags(tags)
                        .register(registry));
        ByException<DistributionSummary> memory = ByException.of(
                meters,
                method,
                (registry, tags) -> DistributionSummary.builder("method.allocated")
                        .description("Heap allocated by the calling thread")
                        .baseUnit("bytes")
                        .tags(tags)
                        .register(registry));
        cpu.success().announce();
        memory.success().announce();
        return call -> {
            long nanosBefore = ThreadUsage.cpuNanos();
            long bytesBefore = ThreadUsage.allocatedBytes();
            return (value, failure) -> {
                long bytes = ThreadUsage.allocatedBytes();
                long nanos = ThreadUsage.cpuNanos();
                if (nanosBefore >= 0 && nanos >= 0) {
                    cpu.meter(failure).record(nanos - nanosBefore, TimeUnit.NANOSECONDS);
                }
                if (bytesBefore >= 0 && bytes >= 0) {
                    memory.meter(failure).record((double) (bytes - bytesBefore));
                }
            };
        };
    }
}
