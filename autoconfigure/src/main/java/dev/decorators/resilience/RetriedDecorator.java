package dev.decorators.resilience;

import dev.decorators.CannotDecorateException;
import dev.decorators.DecoratedMethod;
import dev.decorators.Decorator;
import dev.decorators.Invoker;
import dev.decorators.SelfCall;
import dev.decorators.rendering.MethodRenderer;
import dev.decorators.rendering.Renderer;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.env.Environment;

final class RetriedDecorator implements Decorator<Retried> {

    private final Renderer renderer;
    private final Counters retries;
    private final CallersTransaction transaction;

    RetriedDecorator(ConfigurableListableBeanFactory beans, Environment environment) {
        this.renderer = Renderer.of(environment);
        this.retries = new Counters(beans, "decorators.retries", "Failures that @Retried tried again after");
        this.transaction = new CallersTransaction(beans);
    }

    @Override
    public Invoker decorate(Retried annotation, DecoratedMethod method, Invoker next) {
        int attempts = annotation.attempts();
        if (attempts < 1) {
            throw new CannotDecorateException(
                    "attempts is " + attempts, "Give 1 or more: the first run counts as an attempt.");
        }
        List<Class<? extends Throwable>> on = Failures.handled(annotation.on(), method);
        List<Class<? extends Throwable>> except = List.of(annotation.except());
        Backoff backoff = Backoff.of(annotation, method);
        Misuses.reportInsideTransacted(
                method, "@Retried", "so it repeats work in a transaction that has already failed");
        Misuses.reportPlainFuture(method);
        Logger log = LoggerFactory.getLogger(method.type());
        MethodRenderer lines = renderer.forMethod(method);
        return method.outcome().retry(next, attempt -> {
            Throwable failure = attempt.failure();
            if (attempt.number() >= attempts
                    || !Failures.hasAnyOf(on, failure)
                    || Failures.hasAnyOf(except, failure)
                    || Failures.mustPass(method, failure)
                    || transaction.isDoomed(attempt)) {
                return null;
            }
            Duration wait = backoff.after(attempt.number());
            retries.count(method, failure);
            if (log.isWarnEnabled()) {
                log.warn(method.method().getName() + " failed in attempt " + attempt.number() + " of " + attempts
                        + " and is retried in " + wait.toMillis() + " ms: "
                        + lines.forCall(attempt.call()).failure(failure));
            }
            return wait;
        });
    }

    /** A caller that is repeated as often, for the same failures, repeats this method with it. */
    @Override
    public boolean isMadeUpFor(Retried annotation, DecoratedMethod method, SelfCall call) {
        return !call.isOnAnotherThread()
                && call.decorators(Retried.class).stream()
                        .anyMatch(outer -> outer.attempts() >= annotation.attempts()
                                && covers(outer.on(), annotation.on())
                                && covers(annotation.except(), outer.except()));
    }

    private static boolean covers(Class<?>[] wider, Class<?>[] narrower) {
        return Stream.of(narrower).allMatch(type -> Stream.of(wider).anyMatch(other -> other.isAssignableFrom(type)));
    }
}
