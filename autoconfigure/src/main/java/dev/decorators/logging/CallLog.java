package dev.decorators.logging;

import dev.decorators.Call;
import dev.decorators.DecoratedMethod;
import dev.decorators.Invoker;
import dev.decorators.Outcome;
import dev.decorators.rendering.Renderer;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;
import org.slf4j.event.Level;

/** Writes the lines of one use of {@link Logged}. */
final class CallLog implements Outcome.Observer {

    private static final Outcome.Ending SILENT = (value, failure) -> {};

    private final Logger log;
    private final CallLines lines;
    private final String method;
    private final String label;
    private final Level level;
    private final Level failureLevel;
    private final boolean logsEntry;
    private final boolean showsResult;
    private final CallLines.Arguments shown;
    private final Outcome.Ending failuresOnly = this::logBareFailure;

    CallLog(Logged annotation, DecoratedMethod method, CallLines lines) {
        this.log = LoggerFactory.getLogger(method.type());
        this.lines = lines;
        this.method = method.name();
        this.label = annotation.value().isEmpty()
                ? ""
                : "[" + annotation.value().replaceAll("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]", " ") + "] ";
        this.level = annotation.level();
        this.failureLevel = annotation.failureLevel();
        this.logsEntry = annotation.entry();
        this.showsResult = annotation.result();
        this.shown = !annotation.arguments()
                ? CallLines.Arguments.NONE
                : annotation.types() ? CallLines.Arguments.TYPES_AND_VALUES : CallLines.Arguments.VALUES;
    }

    Invoker around(Invoker next, Outcome outcome) {
        Invoker observed = outcome.observe(next, this);
        return outcome.kind() == Outcome.Kind.IMMEDIATE ? new LevelCheck(log, level, observed, next, this) : observed;
    }

    @Override
    public Outcome.Ending start(Call call) {
        if (Renderer.isRendering()) {
            return SILENT;
        }
        return log.isEnabledForLevel(level) ? start(lines.enter(call, shown)) : failuresOnly;
    }

    @Override
    public Outcome.Observer assemble(Call call) {
        if (!log.isEnabledForLevel(level) || Renderer.isRendering()) {
            return subscribed -> failuresOnly;
        }
        CallLines.Entry entry = lines.enter(call, shown);
        return subscribed -> start(entry);
    }

    private Outcome.Ending start(CallLines.Entry entry) {
        if (logsEntry) {
            write(level, "entering", entry.text(label + "entering ", ""));
        }
        return (value, failure) -> {
            if (failure == null) {
                write(level, "success", entry.text(label, showsResult ? entry.ending(value, null) : " -> ..."));
            } else if (lines.isCancellation(failure)) {
                write(level, "cancelled", entry.text(label, entry.ending(null, failure)));
            } else {
                write(failureLevel, "failure", entry.text(label, entry.ending(null, failure)));
            }
        };
    }

    private void logBareFailure(@Nullable Object value, @Nullable Throwable failure) {
        if (failure != null && !lines.isCancellation(failure) && !Renderer.isRendering()) {
            write(failureLevel, "failure", label + lines.name() + CallLines.threw(failure));
        }
    }

    private void logBareFailureSafely(Throwable failure) {
        try {
            logBareFailure(null, failure);
        } catch (Throwable loggingIsBroken) {
            // The caller needs the method's failure, and there is nowhere to report this one.
        }
    }

    private void write(Level at, String outcome, String line) {
        Map<String, String> context = MDC.getCopyOfContextMap();
        log.atLevel(at)
                .addKeyValue(isTaken("method", context) ? "decoratedMethod" : "method", method)
                .addKeyValue(isTaken("outcome", context) ? "decoratedOutcome" : "outcome", outcome)
                .log(line);
    }

    /** Boot's structured formats drop a line that has a field twice. ECS takes {@code method.name} for one too. */
    private static boolean isTaken(String field, @Nullable Map<String, String> context) {
        if (context != null) {
            for (String key : context.keySet()) {
                if (key != null && key.startsWith(field) && (key.equals(field) || key.charAt(field.length()) == '.')) {
                    return true;
                }
            }
        }
        return false;
    }

    /** All that a blocking call meets while the level is off. A record, because the JIT trusts its fields. */
    private record LevelCheck(Logger log, Level level, Invoker observed, Invoker next, CallLog failures)
            implements Invoker {

        @Override
        public @Nullable Object invoke(Call call) throws Throwable {
            return log.isEnabledForLevel(level) ? observed.invoke(call) : unobserved(call);
        }

        private @Nullable Object unobserved(Call call) throws Throwable {
            try {
                return next.invoke(call);
            } catch (Throwable failure) {
                failures.logBareFailureSafely(failure);
                throw failure;
            }
        }
    }
}
