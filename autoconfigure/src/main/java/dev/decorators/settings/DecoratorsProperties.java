package dev.decorators.settings;

import dev.decorators.problem.Misuse;
import dev.decorators.problem.ProblemsException;
import java.util.ArrayList;
import java.util.List;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.ConfigurationPropertyState;
import org.springframework.core.env.Environment;

/**
 * The switches that concern all decorators.
 *
 * @param enabled Whether normal and debug decorators are installed. Guards and essential decorators stay.
 * @param debug Whether debug decorators are installed.
 * @param misuse What follows from a start-up problem that is not fatal anyway.
 * @param accepted Globs on Class.method. Misuses of these methods are not logged and fail no start.
 * @param mode How calls reach decorators.
 * @param order Place among Spring's advisors. The default is just outside of transactions and caching.
 */
@ConfigurationProperties("decorators")
public record DecoratorsProperties(
        @DefaultValue("true") boolean enabled,
        @DefaultValue("true") boolean debug,
        @DefaultValue("warn") Misuse misuse,
        @DefaultValue List<String> accepted,
        @DefaultValue("proxy") Mode mode,
        @DefaultValue("2147483646") int order) {

    /** Binds by hand, because advisors exist before Boot's binding post-processor does. */
    public static DecoratorsProperties of(Environment environment) {
        if (sourcesWithAny(environment).isEmpty()) {
            return new DecoratorsProperties(true, true, Misuse.WARN, List.of(), Mode.PROXY, Integer.MAX_VALUE - 1);
        }
        try {
            return Binder.get(environment).bindOrCreate("decorators", DecoratorsProperties.class);
        } catch (BindException failure) {
            throw new ProblemsException(List.of(BadValues.of(failure)), failure);
        }
    }

    /** Whether a property may be set that matters even if no bean is decorated: any but {@code misuse}. */
    public static boolean anyToCheckIn(Environment environment) {
        ConfigurationPropertyName misuse = ConfigurationPropertyName.of("decorators.misuse");
        for (ConfigurationPropertySource source : sourcesWithAny(environment)) {
            if (mayHaveAny(source.filter(name -> !name.equals(misuse)))) {
                return true;
            }
        }
        return false;
    }

    /** Most applications have none, and are spared binding and checks. */
    private static List<ConfigurationPropertySource> sourcesWithAny(Environment environment) {
        List<ConfigurationPropertySource> found = new ArrayList<>();
        for (ConfigurationPropertySource source : ConfigurationPropertySources.get(environment)) {
            if (mayHaveAny(source)) {
                found.add(source);
            }
        }
        return found;
    }

    private static boolean mayHaveAny(ConfigurationPropertySource source) {
        return source.containsDescendantOf(ConfigurationPropertyName.of("decorators"))
                != ConfigurationPropertyState.ABSENT;
    }

    /** How calls reach decorators. */
    public enum Mode {
        /** Through Spring's proxies. */
        PROXY,
        /** Through a generated subclass of each bean that Spring constructs, which also sees self-calls. */
        SUBCLASS,
        /** Through code woven by AspectJ, which also sees self-calls and private and final methods. */
        WEAVING
    }
}
