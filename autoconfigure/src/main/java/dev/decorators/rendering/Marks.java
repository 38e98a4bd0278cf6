package dev.decorators.rendering;

import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.annotation.MergedAnnotations.SearchStrategy;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.StringUtils;

/** Knows a secret by its mark: {@code @Masked}, or Jackson's marks for "never send this". All are known by name. */
final class Marks {

    private static final String MASKED = "dev.decorators.logging.Masked";
    private static final String JACKSON = "com.fasterxml.jackson.annotation.";
    private static final List<String> IDS = List.of(
            "jakarta.persistence.Id", "jakarta.persistence.EmbeddedId", "org.springframework.data.annotation.Id");

    /** The annotations, of any library, that give a value the name it has outside the code. */
    private static final Set<String> NAMING = Set.of(("JsonProperty SerializedName Column Field Value RequestHeader"
                    + " RequestParam RequestPart RequestAttribute SessionAttribute PathVariable CookieValue Header Param"
                    + " HeaderParam QueryParam FormParam PathParam CookieParam")
            .split(" "));

    private Marks() {}

    /** What a parameter's marks and names say. */
    static Secrecy of(Parameter parameter, SecretNames names) {
        return isNeverShown(parameter)
                ? Secrecy.MARKED
                : aliasesOn(parameter).stream().map(names::of).reduce(names.of(parameter.getName()), Secrecy::or);
    }

    static boolean isNeverShown(AnnotatedElement element) {
        MergedAnnotations marks = on(element);
        MergedAnnotation<?> property = marks.get(JACKSON + "JsonProperty");
        return marks.isPresent(MASKED)
                || isOn(marks.get(JACKSON + "JsonIgnore"))
                || (property.isPresent()
                        && String.valueOf(property.getValue("access").orElse(""))
                                .equals("WRITE_ONLY"));
    }

    /** What a field's marks and names say, wherever its class has put them. */
    static Secrecy of(Field field, Class<?> type, SecretNames names) {
        List<String> aliases = new ArrayList<>(List.of(field.getName()));
        for (AnnotatedElement place : placesOf(field, type)) {
            if (isNeverShown(place)) {
                return Secrecy.MARKED;
            }
            aliases.addAll(aliasesOn(place));
        }
        MergedAnnotation<?> ignored = on(type).get(JACKSON + "JsonIgnoreProperties");
        boolean listed = ignored.isPresent()
                && !ignored.getBoolean("allowGetters")
                && List.of(ignored.getStringArray("value")).stream().anyMatch(aliases::contains);
        if (listed || isOn(on(field.getType()).get(JACKSON + "JsonIgnoreType"))) {
            return Secrecy.MARKED;
        }
        return aliases.stream().map(names::of).reduce(Secrecy.NONE, Secrecy::or);
    }

    static boolean isId(Field field, Class<?> type) {
        return placesOf(field, type).stream()
                .map(Marks::on)
                .anyMatch(marks -> IDS.stream().anyMatch(marks::isPresent));
    }

    /** {@code Authorization} for {@code @RequestHeader("Authorization") String header}. */
    private static List<String> aliasesOn(AnnotatedElement element) {
        return on(element).stream()
                .filter(mark -> NAMING.contains(mark.getType().getSimpleName()))
                .flatMap(mark -> Stream.of("value", "name").flatMap(attribute -> mark.getValue(attribute).stream()))
                .filter(String.class::isInstance)
                .map(String.class::cast)
                .toList();
    }

    /** Kotlin puts an annotation written in a constructor on the parameter, and Java users put it on an accessor. */
    private static List<AnnotatedElement> placesOf(Field field, Class<?> type) {
        String name = field.getName();
        String property = StringUtils.capitalize(name);
        List<AnnotatedElement> places = new ArrayList<>(List.of(field));
        for (String accessor : List.of(name, "get" + property, "is" + property, "set" + property)) {
            Method method = accessor.equals("set" + property)
                    ? ReflectionUtils.findMethod(type, accessor, field.getType())
                    : ReflectionUtils.findMethod(type, accessor);
            if (method != null) {
                places.add(method);
                places.addAll(List.of(method.getParameters()));
            }
        }
        for (Constructor<?> constructor : field.getDeclaringClass().getDeclaredConstructors()) {
            for (Parameter parameter : constructor.getParameters()) {
                if (parameter.isNamePresent()
                        ? parameter.getName().equals(name)
                        : parameter.getType() == field.getType() && isNeverShown(parameter)) {
                    places.add(parameter);
                }
            }
        }
        return places;
    }

    private static boolean isOn(MergedAnnotation<?> mark) {
        return mark.isPresent() && mark.getBoolean("value");
    }

    private static MergedAnnotations on(AnnotatedElement element) {
        return MergedAnnotations.from(element, SearchStrategy.TYPE_HIERARCHY);
    }
}
