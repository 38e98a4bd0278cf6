package dev.decorators.refresh;

import dev.decorators.engine.Pauses;
import dev.decorators.problem.Spelling;
import dev.decorators.stack.Catalog;
import dev.decorators.stack.DecoratorType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.IterableConfigurationPropertySource;
import org.springframework.context.ApplicationEvent;
import org.springframework.context.event.SmartApplicationListener;
import org.springframework.core.env.Environment;

/**
 * Applies each changed {@code decorators.<name>.paused}, and warns of a change that cannot take effect. It
 * compares values instead of reading the event's keys, which come in any spelling, may belong to a source that another
 * overrides, and leave out a property whose placeholder changed.
 */
final class Refreshes implements SmartApplicationListener {

    private static final Logger LOG = LoggerFactory.getLogger(Refreshes.class);
    private static final ConfigurationPropertyName ROOT = ConfigurationPropertyName.of("decorators");
    private static final Set<String> LISTS = Set.of("rules", "accepted");
    private static final String UNREADABLE = "\0";

    private final Class<?> event;
    private final Environment environment;
    private final Catalog catalog;
    private final Pauses pauses;
    private final Lock lock = new ReentrantLock();
    private final Map<ConfigurationPropertyName, String> atStart;
    private Map<ConfigurationPropertyName, String> latest;

    /** @param event the type of event which says that properties have changed */
    Refreshes(Class<?> event, Environment environment, Catalog catalog, Pauses pauses) {
        this.event = event;
        this.environment = environment;
        this.catalog = catalog;
        this.pauses = pauses;
        this.atStart = read();
        this.latest = atStart;
    }

    @Override
    public boolean supportsEventType(Class<? extends ApplicationEvent> type) {
        return event.isAssignableFrom(type);
    }

    @Override
    public void onApplicationEvent(ApplicationEvent refresh) {
        lock.lock();
        try {
            Map<ConfigurationPropertyName, String> before = latest;
            latest = read();
            Set<ConfigurationPropertyName> names = new TreeSet<>(before.keySet());
            names.addAll(latest.keySet());
            names.stream()
                    .filter(name -> !Objects.equals(before.get(name), latest.get(name)))
                    .forEach(this::follow);
        } finally {
            lock.unlock();
        }
    }

    private void follow(ConfigurationPropertyName name) {
        List<String> parts = IntStream.range(1, name.getNumberOfElements())
                .mapToObj(index -> name.getElement(index, ConfigurationPropertyName.Form.UNIFORM))
                .toList();
        String last = parts.get(parts.size() - 1);
        // An environment variable splits a name with dashes into several parts.
        String decorator = String.join("-", parts.subList(0, parts.size() - 1));
        boolean general = parts.size() == 1 || LISTS.contains(parts.get(0));
        boolean asAtStart = Objects.equals(atStart.get(name), latest.get(name));
        if (!general && last.equals("paused")) {
            catalog.named(decorator).ifPresentOrElse(this::follow, () -> {
                if (latest.containsKey(name)) {
                    ignore(name, "no bean has that decorator. " + Spelling.suggest(decorator, catalog.names()));
                }
            });
        } else if (!asAtStart && Spelling.distance(last, "paused") <= 1 && !LISTS.contains(parts.get(0))) {
            ignore(name, "it is not a switch. Did you mean decorators.<name>.paused?");
        } else if (!asAtStart && (general || last.equals("enabled") || isBuiltIn(parts.get(0)))) {
            ignore(name, "it is read only at start-up. Restart the application to apply it.");
        }
    }

    /** Another decorator's own properties may be in a bean that Spring Cloud binds again, so we cannot speak for them. */
    private boolean isBuiltIn(String decorator) {
        return catalog.named(decorator)
                .filter(type -> type.annotation().getName().startsWith("dev.decorators."))
                .isPresent();
    }

    private void follow(DecoratorType type) {
        ConfigurationPropertyName name = switchOf(type);
        boolean paused;
        try {
            paused = Binder.get(environment)
                    .bind(name, Bindable.of(Boolean.class))
                    .orElse(false);
        } catch (BindException failure) {
            ignore(name, "its value is not valid, and would stop the next start. Use true or false.");
            return;
        }
        if (type.isVital()) {
            if (paused) {
                ignore(
                        name,
                        "a guard or an essential decorator cannot be paused."
                                + " Remove the property, which would stop the next start.");
            }
        } else if (type.isInstalled()) {
            pauses.refresh(type, paused);
        } else {
            ignore(
                    name,
                    "the decorator was removed at start-up. Restart the application with decorators." + type.name()
                            + ".enabled=true.");
        }
    }

    /** Every value under {@code decorators}. Asking the catalog also fixes each decorator's state as of the start. */
    private Map<ConfigurationPropertyName, String> read() {
        Set<ConfigurationPropertyName> names = new TreeSet<>();
        catalog.all().forEach(type -> names.add(switchOf(type)));
        for (ConfigurationPropertySource source : ConfigurationPropertySources.get(environment)) {
            if (source instanceof IterableConfigurationPropertySource listing) {
                listing.filter(ROOT::isAncestorOf).forEach(names::add);
            }
        }
        Binder binder = Binder.get(environment);
        Map<ConfigurationPropertyName, String> values = new HashMap<>();
        for (ConfigurationPropertyName name : names) {
            try {
                binder.bind(name, Bindable.of(String.class)).ifBound(value -> values.put(name, value));
            } catch (BindException failure) {
                values.put(name, UNREADABLE);
            }
        }
        return values;
    }

    private static ConfigurationPropertyName switchOf(DecoratorType type) {
        return ConfigurationPropertyName.adapt("decorators." + type.name() + ".paused", '.');
    }

    /** Never logs the value, which may be a secret. A key in brackets can hold any character. */
    private static void ignore(ConfigurationPropertyName name, String reason) {
        LOG.warn(
                "{} has changed, to no effect: {}", name.toString().replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", "?"), reason);
    }
}
