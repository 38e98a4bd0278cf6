package dev.decorators.logging;

import dev.decorators.Call;
import dev.decorators.DecoratedMethod;
import dev.decorators.Decorator;
import dev.decorators.Invoker;
import dev.decorators.Outcome;
import dev.decorators.rendering.Renderer;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.env.Environment;

final class TracedDecorator implements Decorator<Traced> {

    private final CallLinesFactory factory;

    /** Raised only while a method is on the thread's stack, so it cannot outlive a task on a pooled thread. */
    private final ThreadLocal<Integer> depth = ThreadLocal.withInitial(() -> 0);

    TracedDecorator(Environment environment) {
        this.factory = new CallLinesFactory(environment);
    }

    @Override
    public Invoker decorate(Traced annotation, DecoratedMethod method, Invoker next) {
        return method.outcome()
                .observe(deeper(next), new Trace(LoggerFactory.getLogger(method.type()), factory.of(method)));
    }

    private Invoker deeper(Invoker next) {
        return call -> {
            int outer = depth.get();
            depth.set(outer + 1);
            try {
                return next.invoke(call);
            } finally {
                if (outer == 0) {
                    depth.remove();
                } else {
                    depth.set(outer);
                }
            }
        };
    }

    private final class Trace implements Outcome.Observer {

        private final Logger log;
        private final CallLines lines;
        private final AtomicLong calls = new AtomicLong();

        Trace(Logger log, CallLines lines) {
            this.log = log;
            this.lines = lines;
        }

        @Override
        public Outcome.Ending start(Call call) {
            return assemble(call).start(call);
        }

        @Override
        public Outcome.Observer assemble(Call call) {
            if (Renderer.isRendering()) {
                return started -> (value, failure) -> {};
            }
            if (!log.isInfoEnabled()) {
                return started -> {
                    calls.incrementAndGet();
                    return (value, failure) -> {};
                };
            }
            String indent = "  ".repeat(depth.get());
            CallLines.Entry entry = lines.enter(call, CallLines.Arguments.VALUES);
            return started -> {
                String number = indent + "#" + calls.getAndIncrement() + " ";
                log.info(entry.text(number, ""));
                return (value, failure) -> log.info(number + lines.name() + entry.ending(value, failure));
            };
        }
    }
}
