package dev.decorators.logging;

import dev.decorators.DecoratedMethod;
import dev.decorators.Decorator;
import dev.decorators.Invoker;
import org.springframework.core.env.Environment;

final class LoggedDecorator implements Decorator<Logged> {

    private final Wordings wordings;

    LoggedDecorator(Environment environment) {
        this.wordings = new Wordings(environment);
    }

    @Override
    public Invoker decorate(Logged annotation, DecoratedMethod method, Invoker next) {
        return method.outcome().observe(next, new CallLog(annotation, method, wordings.of(method)));
    }
}
