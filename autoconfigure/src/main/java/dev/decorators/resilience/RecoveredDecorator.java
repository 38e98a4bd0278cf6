package dev.decorators.resilience;

import dev.decorators.DecoratedBy;
import dev.decorators.DecoratedMethod;
import dev.decorators.Decorator;
import dev.decorators.Invoker;
import dev.decorators.SelfCall;
import dev.decorators.rendering.CallRenderer;
import dev.decorators.rendering.MethodRenderer;
import dev.decorators.rendering.Renderer;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.env.Environment;

final class RecoveredDecorator implements Decorator<Recovered> {

    private final Renderer renderer;
    private final Counters recovered;
    private final boolean proxies;

    RecoveredDecorator(ConfigurableListableBeanFactory beans, Environment environment) {
        this.renderer = Renderer.of(environment);
        this.recovered = new Counters(beans, "decorators.recovered", "Failures that @Recovered handed to a fallback");
        this.proxies =
                environment.getProperty("decorators.mode", "proxy").strip().equalsIgnoreCase("proxy");
    }

    @Override
    public Invoker decorate(Recovered annotation, DecoratedMethod method, Invoker next) {
        List<Class<? extends Throwable>> on = Failures.handled(annotation.on());
        FallbackMethod fallback = FallbackFinder.find(method, annotation.value().strip(), on);
        if (method.outerDecorators().contains("transacted")) {
            method.reportMisuse(
                    "is inside @Transacted, which never sees the failure and commits half the work",
                    "Write @Recovered above @Transacted, in the same place.");
        }
        reportSkippedDecorators(method, fallback.method());
        Logger log = LoggerFactory.getLogger(method.type());
        MethodRenderer lines = renderer.forMethod(method);
        return method.outcome().fallBack(next, attempt -> {
            Throwable failure = attempt.failure();
            if (!Failures.isAnyOf(on, failure) || Failures.mustPass(method, failure)) {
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

    /** The fallback is called on the object itself, and no bytecode shows that call to the check of self-calls. */
    private void reportSkippedDecorators(DecoratedMethod method, Method fallback) {
        if (!proxies || Modifier.isPrivate(fallback.getModifiers()) || Modifier.isStatic(fallback.getModifiers())) {
            return;
        }
        List<Annotation> passed = decoratorsOn(method.method())
                .filter(own ->
                        own.annotationType().getAnnotation(DecoratedBy.class).kind() == DecoratedBy.Kind.GUARD)
                .toList();
        List<String> skipped = decoratorsOn(fallback)
                .filter(decorator -> !passed.contains(decorator))
                .map(decorator -> "@" + decorator.annotationType().getSimpleName())
                .toList();
        if (!skipped.isEmpty()) {
            method.reportMisuse(
                    "calls " + fallback.getName() + " on the object itself, which skips its "
                            + String.join(" and ", skipped),
                    "Let the fallback call another bean that has them, or set decorators.mode=subclass.");
        }
    }

    private static Stream<Annotation> decoratorsOn(Method method) {
        return MergedAnnotations.from(method, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY).stream(DecoratedBy.class)
                .map(MergedAnnotation::getMetaSource)
                .filter(Objects::nonNull)
                .map(MergedAnnotation::synthesize);
    }
}
