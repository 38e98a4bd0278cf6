package dev.decorators.settings;

import dev.decorators.CannotDecorateException;
import dev.decorators.problem.Spelling;
import java.lang.annotation.Annotation;
import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.PropertySourcesPlaceholdersResolver;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.IterableConfigurationPropertySource;
import org.springframework.boot.context.properties.source.MapConfigurationPropertySource;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotationUtils;
import org.springframework.core.env.Environment;

/** Makes annotations from attributes given as properties or in a map, and resolves placeholders in them. */
public final class Attributes {

    private static final ConfigurationPropertyName WITH = ConfigurationPropertyName.of("with");

    private final Environment environment;

    public Attributes(Environment environment) {
        this.environment = environment;
    }

    /** The annotation that {@code Decorators.with} describes. */
    public <A extends Annotation> A fromMap(Class<A> type, Map<String, ?> attributes) {
        MapConfigurationPropertySource source = new MapConfigurationPropertySource();
        attributes.forEach((name, value) -> source.put("with." + name, value));
        return fromProperties(type, source, WITH);
    }

    /**
     * The annotation whose attributes stand under {@code prefix}.
     *
     * @throws CannotDecorateException if an attribute is unknown, missing or of the wrong type
     */
    public <A extends Annotation> A fromProperties(
            Class<A> type, IterableConfigurationPropertySource source, ConfigurationPropertyName prefix) {
        Map<String, Method> declared = new LinkedHashMap<>();
        attributesOf(type).forEach(attribute -> declared.put(Spelling.uniform(attribute.getName()), attribute));
        Map<String, Object> values = new HashMap<>();
        int depth = prefix.getNumberOfElements();
        for (ConfigurationPropertyName given : source.filter(prefix::isAncestorOf)) {
            String written = given.getElement(depth, ConfigurationPropertyName.Form.ORIGINAL);
            Method attribute = declared.get(Spelling.uniform(written));
            if (attribute == null) {
                List<String> valid = declared.values().stream()
                        .map(known -> Spelling.kebab(known.getName()))
                        .toList();
                throw new CannotDecorateException(
                        "@" + type.getSimpleName() + " has no attribute '" + written + "'",
                        Spelling.suggest(written, valid));
            }
            values.put(attribute.getName(), bind(source, given.chop(depth + 1), attribute));
        }
        for (Method attribute : declared.values()) {
            if (attribute.getDefaultValue() == null && !values.containsKey(attribute.getName())) {
                throw new CannotDecorateException(
                        "the attribute '" + Spelling.kebab(attribute.getName()) + "' has no default",
                        "Give it a value.");
            }
        }
        return AnnotationUtils.synthesizeAnnotation(values, type, null);
    }

    /** The annotation with each {@code ${placeholder}} in its text attributes replaced. */
    public Annotation resolvePlaceholders(Annotation annotation) {
        Map<String, Object> written = AnnotationUtils.getAnnotationAttributes(annotation);
        Map<String, Object> resolved = new HashMap<>();
        written.forEach((name, value) -> resolved.put(name, resolve(value)));
        boolean same =
                written.keySet().stream().allMatch(name -> Objects.deepEquals(written.get(name), resolved.get(name)));
        return same ? annotation : AnnotationUtils.synthesizeAnnotation(resolved, annotation.annotationType(), null);
    }

    private Object resolve(Object value) {
        if (value instanceof String text) {
            try {
                return environment.resolveRequiredPlaceholders(text);
            } catch (IllegalArgumentException failure) {
                throw new CannotDecorateException(
                        "a placeholder in \"" + text + "\" has no value",
                        "Define the property, or give a default, as in ${name:default}.");
            }
        }
        if (value instanceof Object[] array) {
            Object[] resolved = array.clone();
            Arrays.setAll(resolved, index -> resolve(array[index]));
            return resolved;
        }
        return value instanceof Annotation nested ? resolvePlaceholders(nested) : value;
    }

    private Object bind(ConfigurationPropertySource source, ConfigurationPropertyName name, Method attribute) {
        Class<?> type = attribute.getReturnType();
        ConfigurationProperty whole = source.getConfigurationProperty(name);
        String text = whole == null ? "a list or map" : String.valueOf(whole.getValue());
        Object value = null;
        try {
            value = whole != null && type.isInstance(whole.getValue()) && type != String.class
                    ? whole.getValue()
                    : new Binder(List.of(source), new PropertySourcesPlaceholdersResolver(environment))
                            .bind(name, Bindable.of(ResolvableType.forMethodReturnType(attribute)))
                            .orElse(null);
        } catch (BindException failure) {
            text = failure.getProperty() == null ? text : BadValues.text(failure);
        }
        if (value == null && type.isArray() && text.isEmpty()) {
            return Array.newInstance(type.getComponentType(), 0);
        }
        if (value == null || !withinBounds(value, attribute)) {
            throw new CannotDecorateException(
                    "'" + text + "' is not a valid value for the attribute '" + Spelling.kebab(attribute.getName())
                            + "'",
                    BadValues.cure(text, type));
        }
        return value;
    }

    /** Conversion does not hold a class to the bound in {@code Class<? extends Throwable>}. */
    private static boolean withinBounds(Object value, Method attribute) {
        ResolvableType type = ResolvableType.forMethodReturnType(attribute);
        Class<?> bound =
                (type.isArray() ? type.getComponentType() : type).getGeneric().toClass();
        Stream<?> elements = value instanceof Object[] array ? Arrays.stream(array) : Stream.of(value);
        return elements.allMatch(element -> !(element instanceof Class<?> given) || bound.isAssignableFrom(given));
    }

    private static List<Method> attributesOf(Class<? extends Annotation> type) {
        return Arrays.stream(type.getDeclaredMethods())
                .filter(method -> Modifier.isAbstract(method.getModifiers()))
                .toList();
    }
}
