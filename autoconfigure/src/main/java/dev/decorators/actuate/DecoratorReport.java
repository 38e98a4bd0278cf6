package dev.decorators.actuate;

import dev.decorators.engine.Pauses;
import dev.decorators.stack.DecoratorType;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.actuate.endpoint.OperationResponseBody;

/** The endpoint's JSON for one decorator. */
public record DecoratorReport(String kind, String state, List<ChangeView> changes) implements OperationResponseBody {

    static DecoratorReport of(DecoratorType type, Pauses pauses) {
        return new DecoratorReport(
                Report.text(type.kind()),
                Report.text(pauses.stateOf(type, null)),
                pauses.changesOf(type).stream().map(DecoratorReport::view).toList());
    }

    private static ChangeView view(Pauses.Change change) {
        return new ChangeView(
                change.paused(),
                change.match() == null ? null : change.match().pattern(),
                change.expires() == null
                        ? null
                        : change.expires().truncatedTo(ChronoUnit.MILLIS).toString(),
                change.methods());
    }

    /**
     * A change in force.
     *
     * @param expires an instant, as text, so that its form does not depend on the application's JSON settings
     */
    public record ChangeView(
            boolean paused,
            @Nullable String match,
            @Nullable String expires,
            long methods) {}
}
