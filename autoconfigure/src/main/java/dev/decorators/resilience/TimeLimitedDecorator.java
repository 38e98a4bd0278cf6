package dev.decorators.resilience;

import dev.decorators.DecoratedMethod;
import dev.decorators.Decorator;
import dev.decorators.Invoker;
import dev.decorators.SelfCall;
import dev.decorators.toolkit.Durations;
import java.time.Duration;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

final class TimeLimitedDecorator implements Decorator<TimeLimited> {

    private final Counters timeouts;

    TimeLimitedDecorator(ConfigurableListableBeanFactory beans) {
        this.timeouts = new Counters(beans, "decorators.timeouts", "Calls that @TimeLimited gave up on");
    }

    @Override
    public Invoker decorate(TimeLimited annotation, DecoratedMethod method, Invoker next) {
        Misuses.reportPlainFuture(method);
        String message =
                method.name() + " did not finish within " + annotation.value().strip();
        return method.outcome().limit(next, limitOf(annotation), call -> {
            timeouts.count(method);
            return new TimeLimitException(message);
        });
    }

    /** A caller whose own limit is no longer ends this method in time. */
    @Override
    public boolean isMadeUpFor(TimeLimited annotation, DecoratedMethod method, SelfCall call) {
        return !call.isOnAnotherThread()
                && call.decorators(TimeLimited.class).stream()
                        .anyMatch(outer -> limitOf(outer).compareTo(limitOf(annotation)) <= 0);
    }

    private static Duration limitOf(TimeLimited annotation) {
        return Durations.positive("value", Durations.withUnit("value", annotation.value()));
    }
}
