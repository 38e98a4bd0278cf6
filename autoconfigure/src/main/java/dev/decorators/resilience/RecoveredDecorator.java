package dev.decorators.resilience;

import dev.decorators.DecoratedMethod;
import dev.decorators.Decorator;
import dev.decorators.Invoker;
import dev.decorators.SelfCall;
import dev.decorators.rendering.CallRenderer;
import dev.decorators.rendering.MethodRenderer;
import dev.decorators.rendering.Renderer;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.env.Environment;

final class RecoveredDecorator implements Decorator<Recovered> {

    private final Renderer renderer;
    private final Counters recovered;
    private final FallbackDecorators fallbackDecorators;

    RecoveredDecorator(ConfigurableListableBeanFactory beans, Environment environment) {
        this.renderer = Renderer.of(environment);
        this.recovered = new Counters(beans, "decorators.recovered", "Failures that @Recovered handed to a fallback");
        this.fallbackDecorators = FallbackDecorators.of(beans, environment);
    }

    @Override
    public Invoker decorate(Recovered annotation, DecoratedMethod method, Invoker next) {
        List<Class<? extends Throwable>> on = Failures.handled(annotation.on(), method);
        FallbackMethod fallback = FallbackFinder.find(method, annotation.value().strip(), on);
        Misuses.reportInsideTransacted(method, "@Recovered", "which never sees the failure and commits half the work");
        Misuses.reportPlainFuture(method);
        fallbackDecorators.reportSkipped(method, fallback.method());
        Logger log = LoggerFactory.getLogger(method.type());
        MethodRenderer lines = renderer.forMethod(method);
        return method.outcome().fallBack(next, attempt -> {
            Throwable failure = attempt.failure();
            if (!Failures.hasAnyOf(on, failure) || !fallback.takes(failure) || Failures.mustPass(method, failure)) {
                throw failure;
            }
            recovered.count(method, failure);
            if (log.isDebugEnabled()) {
                CallRenderer line = lines.forCall(attempt.call());
                log.debug(
                        method.method().getName() + " falls back on "
                                + fallback.method().getName() + ": " + line.failure(failure),
                        line.safeCopy(failure));
            }
            return fallback.invoke(attempt);
        });
    }

    /** A caller's fallback answers for the caller, which is not the same as going on with this method's. */
    @Override
    public boolean isMadeUpFor(Recovered annotation, DecoratedMethod method, SelfCall call) {
        return false;
    }
}
