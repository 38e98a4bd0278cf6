package dev.decorators.logging;

import dev.decorators.DecoratedMethod;
import dev.decorators.Decorator;
import dev.decorators.Invoker;
import org.springframework.core.env.Environment;

final class LoggedDecorator implements Decorator<Logged> {

    private final CallLinesFactory factory;

    LoggedDecorator(Environment environment) {
        this.factory = new CallLinesFactory(environment);
    }

    @Override
    public Invoker decorate(Logged annotation, DecoratedMethod method, Invoker next) {
        return new CallLog(annotation, method, factory.of(method)).around(next, method.outcome());
    }
}
