package dev.decorators.rendering;

import dev.decorators.CannotDecorateException;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.context.properties.source.MapConfigurationPropertySource;
import org.springframework.core.env.Environment;

/**
 * How decorators render values.
 *
 * @param maskedNames Parameters, fields, keys and methods that have one of these among the words of their name are
 *     masked. Case and separators are ignored. Setting it replaces the defaults; also-masked adds to them.
 * @param alsoMasked Names to mask as well as those of masked-names.
 * @param maxLength Number of characters after which a value is cut.
 * @param allFields Whether to show every field of an object, also those that its toString leaves out. For debugging.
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
            "cookie",
            "passcode",
            "pin",
            "otp",
            "totp",
            "cvv",
            "cvc",
            "ssn",
            "jwt",
            "cardnumber",
            "sessionid",
            "resetkey",
            "activationkey",
            "signingkey",
            "encryptionkey",
            "masterkey",
            "authcode",
            "resetcode",
            "activationcode",
            "verificationcode",
            "recoverycode",
            "backupcode",
            "securitycode",
            "mfacode",
            "securityanswer",
            "socialsecuritynumber",
            "onetimecode",
            "twofactorcode",
            "seedphrase"
        })
        List<String> maskedNames,

        @DefaultValue List<String> alsoMasked,
        @DefaultValue("200") int maxLength,
        @DefaultValue("false") boolean allFields) {

    private static final String PREFIX = "decorators.logged";

    /** Each decorator has a renderer of its own, and an application is warned once. */
    private static final Set<Environment> WARNED =
            Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

    static LoggedProperties of(Environment environment) {
        String cure = "Set decorators.logged.max-length to a positive number, all-fields to true or false, and"
                + " masked-names and also-masked to lists of words.";
        LoggedProperties properties;
        try {
            properties = Binder.get(environment).bindOrCreate(PREFIX, LoggedProperties.class);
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
        List<String> dropped = properties.droppedDefaults();
        if (!dropped.isEmpty() && WARNED.add(environment)) {
            LoggerFactory.getLogger(Renderer.class)
                    .warn(
                            "decorators.logged.masked-names replaces the default names, so these are logged: {}."
                                    + " To add names and keep the defaults, use decorators.logged.also-masked.",
                            String.join(", ", dropped));
        }
        return properties;
    }

    SecretNames names() {
        return new SecretNames(
                Stream.concat(maskedNames.stream(), alsoMasked.stream()).toList(), defaultNames());
    }

    private List<String> droppedDefaults() {
        SecretNames names = names();
        return defaultNames().stream()
                .filter(name -> !names.of(name).hidesAny(String.class))
                .toList();
    }

    private static List<String> defaultNames() {
        return new Binder(new MapConfigurationPropertySource())
                .bindOrCreate(PREFIX, LoggedProperties.class)
                .maskedNames;
    }
}
