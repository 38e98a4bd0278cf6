package dev.decorators.check;

import dev.decorators.problem.Problem;
import dev.decorators.problem.Spelling;
import dev.decorators.settings.Switches;
import dev.decorators.stack.Catalog;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.IterableConfigurationPropertySource;
import org.springframework.core.env.Environment;

/** Finds properties under {@code decorators} that nothing will ever read. */
public final class StraySwitches {

    private static final ConfigurationPropertyName ROOT = ConfigurationPropertyName.of("decorators");
    private static final List<String> GENERAL =
            List.of("enabled", "debug", "misuse", "accepted", "mode", "order", "rules");
    private static final List<String> SWITCHES = List.of("enabled", "paused");

    private final Catalog catalog;
    private final Switches switches;
    private final boolean whole;

    /** @param whole whether the context has all the application's beans, and so all its decorators */
    public StraySwitches(Catalog catalog, Switches switches, boolean whole) {
        this.catalog = catalog;
        this.switches = switches;
        this.whole = whole;
    }

    /** Ask when every bean's class has been seen, so that users' decorators are known. */
    public List<Problem> problems(Environment environment) {
        List<Problem> found = new ArrayList<>();
        for (ConfigurationPropertySource source : ConfigurationPropertySources.get(environment)) {
            if (source instanceof IterableConfigurationPropertySource listing) {
                listing.filter(ROOT::isAncestorOf).forEach(name -> check(name).ifPresent(found::add));
            }
        }
        return found;
    }

    private Optional<Problem> check(ConfigurationPropertyName name) {
        List<String> parts = IntStream.range(1, name.getNumberOfElements())
                .mapToObj(index -> name.getElement(index, ConfigurationPropertyName.Form.UNIFORM))
                .toList();
        String last = parts.get(parts.size() - 1);
        // An environment variable splits a name with dashes into several parts.
        String decorator = String.join("-", parts.subList(0, parts.size() - 1));
        if (parts.get(0).equals("rules") || (parts.size() == 1 && GENERAL.contains(last))) {
            return Optional.empty();
        }
        if (parts.size() == 1) {
            return stray(
                    name,
                    "is not a property",
                    catalog.named(last)
                            .map(type -> "Did you mean decorators." + type.name() + ".enabled?")
                            .orElseGet(() -> Spelling.suggest(last, GENERAL)));
        }
        if (!SWITCHES.contains(last)) {
            // A decorator may have properties of its own, so only a near miss is a mistake.
            boolean near =
                    SWITCHES.stream().anyMatch(valid -> Spelling.distance(last, valid) <= 2) || last.equals("disabled");
            return near ? stray(name, "is not a switch", Spelling.suggest(last, SWITCHES)) : Optional.empty();
        }
        switches.read(name.toString(), false);
        return !whole || catalog.named(decorator).isPresent()
                ? Optional.empty()
                : stray(name, "switches a decorator that no bean has", Spelling.suggest(decorator, catalog.names()));
    }

    private static Optional<Problem> stray(ConfigurationPropertyName name, String description, String action) {
        return Optional.of(Problem.misuse(name.toString(), name + " " + description + ".", action));
    }
}
