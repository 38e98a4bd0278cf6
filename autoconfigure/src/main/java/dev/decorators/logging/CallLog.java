package dev.decorators.logging;

import dev.decorators.Call;
import dev.decorators.DecoratedMethod;
import dev.decorators.Outcome;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/** Writes the lines of one use of {@link Logged}. */
final class CallLog implements Outcome.Observer {

    private final Logger log;
    private final Wording wording;
    private final String method;
    private final String label;
    private final Level level;
    private final Level failureLevel;
    private final boolean logsEntry;
    private final boolean showsResult;
    private final boolean showsTypes;
    private final Wording.@Nullable Entry withoutArguments;
    private final Outcome.Ending failuresOnly = this::logBareFailure;

    CallLog(Logged annotation, DecoratedMethod method, Wording wording) {
        this.log = LoggerFactory.getLogger(method.type());
        this.wording = wording;
        this.method = method.name();
        this.label =
                annotation.value().isEmpty() ? "" : "[" + Line.escape(annotation.value(), Integer.MAX_VALUE) + "] ";
        this.level = annotation.level();
        this.failureLevel = annotation.failureLevel();
        this.logsEntry = annotation.entry();
        this.showsResult = annotation.result();
        this.showsTypes = annotation.types();
        this.withoutArguments = annotation.arguments()
                ? null
                : new Wording.Entry(wording.name() + (method.parameterNames().isEmpty() ? "()" : "(...)"), List.of());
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
        Wording.Entry entry = entryOf(call);
        return subscribed -> start(entry);
    }

    /** Rendered even if it is not shown, to learn which secrets to keep out of an exception's message. */
    private Wording.Entry entryOf(Call call) {
        Wording.Entry entry = wording.entry(call, showsTypes);
        return withoutArguments == null ? entry : new Wording.Entry(withoutArguments.text(), entry.secrets());
    }

    private Outcome.Ending start(Wording.Entry entry) {
        if (logsEntry) {
            write(level, "entering", "entering " + entry.text());
        }
        return (value, failure) -> {
            if (failure == null) {
                write(level, "success", entry.text() + (showsResult ? wording.ending(entry, value, null) : " -> ..."));
            } else if (wording.isCancellation(failure)) {
                write(level, "cancelled", entry.text() + wording.ending(entry, null, failure));
            } else {
                write(failureLevel, "failure", entry.text() + wording.ending(entry, null, failure));
            }
        };
    }

    private void logBareFailure(@Nullable Object value, @Nullable Throwable failure) {
        if (failure != null && !wording.isCancellation(failure)) {
            write(failureLevel, "failure", wording.name() + Wording.threw(failure));
        }
    }

    private void write(Level at, String outcome, String line) {
        log.atLevel(at)
                .addKeyValue("method", method)
                .addKeyValue("outcome", outcome)
                .log(label + line);
    }
}
