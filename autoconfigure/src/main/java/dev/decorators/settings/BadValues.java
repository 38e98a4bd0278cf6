package dev.decorators.settings;

import dev.decorators.problem.Problem;
import dev.decorators.problem.Spelling;
import java.util.Arrays;
import java.util.Locale;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.util.ClassUtils;

/** Words a failure to bind as a problem. */
final class BadValues {

    private BadValues() {}

    static Problem of(BindException failure) {
        String name = failure.getName().toString();
        return Problem.fatal(
                name,
                name + " is '" + text(failure) + "', which is not a valid value.",
                cure(text(failure), failure.getTarget().getType().toClass()));
    }

    static String text(BindException failure) {
        ConfigurationProperty property = failure.getProperty();
        return property == null ? "" : String.valueOf(property.getValue());
    }

    static String cure(String text, Class<?> wanted) {
        if (text.indexOf('\0') >= 0) {
            return "The value has NUL characters, as in a file saved as UTF-16. Save the file as UTF-8.";
        }
        if (text.startsWith("\"") || text.startsWith("'")) {
            return "Remove the quotes: in a .properties file they are part of the value.";
        }
        Class<?> type = ClassUtils.resolvePrimitiveIfNecessary(wanted.isArray() ? wanted.getComponentType() : wanted);
        if (type.isEnum()) {
            return Spelling.suggest(
                    text,
                    Arrays.stream(type.getEnumConstants())
                            .map(constant -> ((Enum<?>) constant).name().toLowerCase(Locale.ROOT))
                            .toList());
        }
        if (type == Boolean.class) {
            return "Use true or false.";
        }
        if (type == Class.class) {
            return "Use the qualified name of a class of the right type.";
        }
        return "Use a value of type " + wanted.getSimpleName() + ".";
    }
}
