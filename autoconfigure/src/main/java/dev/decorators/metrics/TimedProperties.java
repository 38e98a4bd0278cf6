package dev.decorators.metrics;

import dev.decorators.CannotDecorateException;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.core.env.Environment;

/**
 * When {@link Timed} registers its meters.
 *
 * @param eager Whether a timer exists, at zero, from the start. If not, it is registered at its method's first call.
 */
@ConfigurationProperties("decorators.timed")
record TimedProperties(@DefaultValue("true") boolean eager) {

    static TimedProperties of(Environment environment) {
        try {
            return Binder.get(environment).bindOrCreate("decorators.timed", TimedProperties.class);
        } catch (BindException failure) {
            throw new CannotDecorateException(
                    failure.getName() + " has a value of the wrong type", "Set it to true or false.");
        }
    }
}
