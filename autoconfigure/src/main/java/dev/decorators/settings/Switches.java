package dev.decorators.settings;

import dev.decorators.DecoratedBy;
import dev.decorators.problem.Problem;
import dev.decorators.problem.Problems;
import java.util.Locale;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.Environment;

/** Decides from the properties whether a decorator is installed, and whether it starts paused. */
public final class Switches {

    private static final Logger LOG = LoggerFactory.getLogger(Switches.class);

    private final DecoratorsProperties general;
    private final Environment environment;
    private final Problems problems;

    public Switches(DecoratorsProperties general, Environment environment, Problems problems) {
        this.general = general;
        this.environment = environment;
        this.problems = problems;
    }

    /** Whether the program is wrong without decorators of this kind. */
    public static boolean isVital(DecoratedBy.Kind kind) {
        return kind == DecoratedBy.Kind.GUARD || kind == DecoratedBy.Kind.ESSENTIAL;
    }

    /** Ask once per decorator: this also warns. */
    public State stateOf(String name, DecoratedBy.Kind kind) {
        String prefix = "decorators." + name;
        boolean vital = isVital(kind);
        if (vital && read(prefix + ".paused", false)) {
            problems.report(Problem.fatal(
                    prefix + ".paused",
                    prefix + ".paused is true, but a guard or an essential decorator cannot be paused.",
                    "Remove the property. To remove the decorator altogether, set " + prefix + ".enabled=false."));
        }
        State state = state(prefix, kind, this::read);
        if (vital && state == State.OFF) {
            LOG.warn(
                    "{}.enabled=false removes the {} decorator '{}': methods that carry it now run without it.",
                    prefix,
                    kind.name().toLowerCase(Locale.ROOT),
                    name);
        }
        return state;
    }

    /** The same state, with nothing reported or logged. */
    public State peek(String name, DecoratedBy.Kind kind) {
        return state("decorators." + name, kind, (property, byDefault) -> read(property, byDefault, failure -> {}));
    }

    private State state(String prefix, DecoratedBy.Kind kind, BiPredicate<String, Boolean> reader) {
        boolean vital = isVital(kind);
        boolean paused = !vital && reader.test(prefix + ".paused", false);
        boolean byDefault = vital || (general.enabled() && (general.debug() || kind != DecoratedBy.Kind.DEBUG));
        if (!reader.test(prefix + ".enabled", byDefault)) {
            return State.OFF;
        }
        return paused ? State.PAUSED : State.ACTIVE;
    }

    /** Reads one switch. A value that is no boolean is reported. */
    public boolean read(String property, boolean byDefault) {
        return read(property, byDefault, failure -> problems.report(BadValues.of(failure)));
    }

    private boolean read(String property, boolean byDefault, Consumer<BindException> onBadValue) {
        try {
            return Binder.get(environment).bind(property, Boolean.class).orElse(byDefault);
        } catch (BindException failure) {
            onBadValue.accept(failure);
            return byDefault;
        }
    }

    /** What a decorator does to calls. */
    public enum State {
        /** It runs. */
        ACTIVE,
        /** It is installed and skipped. */
        PAUSED,
        /** It is not installed. */
        OFF
    }
}
