package dev.decorators.logging;

import dev.decorators.Call;
import dev.decorators.DecoratedMethod;
import dev.decorators.Outcome;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/** Writes the lines of one use of {@link Logged}. */
final class CallLog implements Outcome.Observer {

    private final Logger log;
    private final CallLines lines;
    private final String method;
    private final String label;
    private final Level level;
    private final Level failureLevel;
    private final boolean logsEntry;
    private final boolean showsResult;
    private final boolean showsTypes;
    private final boolean showsArguments;
    private final Outcome.Ending failuresOnly = this::logBareFailure;

    CallLog(Logged annotation, DecoratedMethod method, CallLines lines) {
        this.log = LoggerFactory.getLogger(method.type());
        this.lines = lines;
        this.method = method.name();
        this.label =
                annotation.value().isEmpty() ? "" : "[" + annotation.value().replaceAll("\\p{Cntrl}", " ") + "] ";
        this.level = annotation.level();
        this.failureLevel = annotation.failureLevel();
        this.logsEntry = annotation.entry();
        this.showsResult = annotation.result();
        this.showsTypes = annotation.types();
        this.showsArguments = annotation.arguments();
    }

    @Override
    public Outcome.Ending start(Call call) {
        return log.isEnabledForLevel(level) ? start(entryOf(call)) : failuresOnly;
    }

    @Override
    public Outcome.Observer assemble(Call call) {
        if (!log.isEnabledForLevel(level)) {
            return subscribed -> failuresOnly;
        }
        CallLines.Entry entry = entryOf(call);
        return subscribed -> start(entry);
    }

    private CallLines.Entry entryOf(Call call) {
        return showsArguments ? lines.entry(call, showsTypes) : lines.entryWithoutArguments(call);
    }

    private Outcome.Ending start(CallLines.Entry entry) {
        if (logsEntry) {
            write(level, "entering", "entering " + entry.text());
        }
        return (value, failure) -> {
            if (failure == null) {
                write(level, "success", entry.text() + (showsResult ? lines.ending(entry, value, null) : " -> ..."));
            } else if (lines.isCancellation(failure)) {
                write(level, "cancelled", entry.text() + lines.ending(entry, null, failure));
            } else {
                write(failureLevel, "failure", entry.text() + lines.ending(entry, null, failure));
            }
        };
    }

    private void logBareFailure(@Nullable Object value, @Nullable Throwable failure) {
        if (failure != null && !lines.isCancellation(failure)) {
            write(failureLevel, "failure", lines.name() + CallLines.threw(failure));
        }
    }

    private void write(Level at, String outcome, String line) {
        log.atLevel(at)
                .addKeyValue("method", method)
                .addKeyValue("outcome", outcome)
                .log(label + line);
    }
}
