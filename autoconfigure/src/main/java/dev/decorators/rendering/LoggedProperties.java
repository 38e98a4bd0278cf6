package dev.decorators.rendering;

import dev.decorators.CannotDecorateException;
import java.util.List;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.core.env.Environment;

/**
 * How decorators render values.
 *
 * @param maskedNames Parameters, fields and map keys whose name contains one of these are masked. Case and separators
 *     are ignored. Setting it replaces the defaults.
 * @param maxLength Number of characters after which a value is cut.
 */
@ConfigurationProperties("decorators.logged")
record LoggedProperties(
        @DefaultValue({
            "password",
            "passwd",
            "passphrase",
            "pwd",
            "secret",
            "token",
            "credential",
            "apikey",
            "accesskey",
            "privatekey",
            "authorization",
            "cookie"
        })
        List<String> maskedNames,

        @DefaultValue("200") int maxLength) {

    static LoggedProperties of(Environment environment) {
        String cure = "Set decorators.logged.max-length to a positive number, and masked-names to a list of words.";
        LoggedProperties properties;
        try {
            properties = Binder.get(environment).bindOrCreate("decorators.logged", LoggedProperties.class);
        } catch (BindException failure) {
            throw new CannotDecorateException(failure.getName() + " has a value of the wrong type", cure);
        }
        if (properties.maxLength < 1) {
            throw new CannotDecorateException("decorators.logged.max-length is " + properties.maxLength, cure);
        }
        if (properties.maskedNames.stream().allMatch(String::isBlank)) {
            throw new CannotDecorateException(
                    "decorators.logged.masked-names is empty, so passwords would be logged",
                    "List the names to mask, or remove the property to get the defaults.");
        }
        return properties;
    }
}
