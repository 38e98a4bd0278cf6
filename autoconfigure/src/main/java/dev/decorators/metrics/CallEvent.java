package dev.decorators.metrics;

import dev.decorators.DecoratedMethod;
import dev.decorators.Outcome;
import jdk.jfr.Category;
import jdk.jfr.Event;
import jdk.jfr.Label;
import jdk.jfr.Name;

/** A call of a {@link Profiled} method, for JDK Flight Recorder. */
@Name("dev.decorators.Call")
@Label("Decorated Call")
@Category("Decorators")
final class CallEvent extends Event {

    @Label("Method")
    String method = "";

    @Label("Exception")
    String exception = "";

    static Outcome.Observer observer(DecoratedMethod method) {
        String name = method.name();
        return call -> {
            CallEvent event = new CallEvent();
            event.begin();
            return (value, failure) -> {
                event.method = name;
                event.exception = ByException.nameOf(failure);
                event.commit();
            };
        };
    }
}
