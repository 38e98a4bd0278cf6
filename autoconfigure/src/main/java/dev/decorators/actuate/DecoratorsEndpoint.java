package dev.decorators.actuate;

import dev.decorators.engine.Engine;
import dev.decorators.engine.Glob;
import dev.decorators.engine.Pauses;
import dev.decorators.problem.Problems;
import dev.decorators.problem.Spelling;
import dev.decorators.stack.Catalog;
import dev.decorators.stack.DecoratorType;
import java.time.Duration;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.actuate.endpoint.Access;
import org.springframework.boot.actuate.endpoint.annotation.DeleteOperation;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.actuate.endpoint.annotation.Selector;
import org.springframework.boot.actuate.endpoint.annotation.WriteOperation;
import org.springframework.boot.convert.DurationStyle;
import org.springframework.util.Assert;

/** Shows what wraps each method, and pauses and resumes decorators. */
@Endpoint(id = DecoratorsEndpoint.ID, defaultAccess = Access.READ_ONLY)
public final class DecoratorsEndpoint {

    static final String ID = "decorators";

    private final Catalog catalog;
    private final Pauses pauses;
    private final Engine engine;
    private final Problems problems;

    public DecoratorsEndpoint(Catalog catalog, Pauses pauses, Engine engine, Problems problems) {
        this.catalog = catalog;
        this.pauses = pauses;
        this.engine = engine;
        this.problems = problems;
    }

    @ReadOperation
    public Report decorators() {
        return Report.of(catalog, pauses, engine, problems);
    }

    /** One decorator, with the changes to it that are in force. */
    @ReadOperation
    public DecoratorReport decorator(@Selector String name) {
        return DecoratorReport.of(named(name), pauses);
    }

    /**
     * Drops every change to a decorator.
     *
     * @return the decorator as its properties leave it
     */
    @DeleteOperation
    public DecoratorReport reset(@Selector String name) {
        pauses.reset(named(name));
        return decorator(name);
    }

    /**
     * Takes text, so that a bad value gets our reason rather than a converter's. Boot 3.5 needs Spring's own
     * {@code Nullable} to see a parameter as optional.
     *
     * @return the state after the change
     */
    @WriteOperation
    @SuppressWarnings("deprecation")
    public Report change(
            @Selector String name,
            @org.springframework.lang.Nullable String paused,
            @org.springframework.lang.Nullable String match,
            @org.springframework.lang.Nullable String duration) {
        apply(name, paused, match, duration);
        return decorators();
    }

    /**
     * @throws NoSuchElementException for an unknown name
     * @throws IllegalArgumentException for any other bad request, which then has changed nothing
     */
    void apply(String name, @Nullable String paused, @Nullable String match, @Nullable String duration) {
        DecoratorType type = named(name);
        Assert.isTrue(
                !type.isVital(),
                () -> "'" + type.name() + "' is a guard or essential, so it cannot be paused or resumed");
        Assert.isTrue(
                type.isInstalled(),
                () -> "'" + type.name()
                        + "' was removed at start-up. To have it ready to resume, start with decorators." + type.name()
                        + ".enabled=true and decorators." + type.name() + ".paused=true");
        Assert.isTrue(
                "true".equalsIgnoreCase(paused) || "false".equalsIgnoreCase(paused), "'paused' must be true or false");
        pauses.change(
                type,
                Boolean.parseBoolean(paused),
                match == null ? null : new Glob(match),
                duration == null ? null : parse(duration));
    }

    private DecoratorType named(String name) {
        return catalog.named(name)
                .orElseThrow(() -> new NoSuchElementException(
                        "There is no such decorator. " + Spelling.suggest(name, catalog.names())));
    }

    private static Duration parse(String text) {
        String reason = "'duration' must be a positive time such as 30s, 5m or 2h";
        Duration duration;
        try {
            duration = DurationStyle.detectAndParse(text.strip());
        } catch (IllegalArgumentException failure) {
            throw new IllegalArgumentException(reason, failure);
        }
        Assert.isTrue(duration.compareTo(Duration.ZERO) > 0, reason);
        return duration;
    }
}
