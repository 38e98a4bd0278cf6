package dev.decorators.concurrency;

import dev.decorators.toolkit.LazyState;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Date;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import org.springframework.util.ObjectUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Brings the value of a lock's key into a form that is equal for equal things: a number counts by its value, an entity
 * or its proxy by its row, and a container by what it holds. Nothing is loaded.
 */
final class KeyValues {

    /** Deeper than this, as in a list that holds itself, values count by their class: too wide a lock is safe. */
    private static final int MAX_DEPTH = 16;

    /** The components of records that leave {@code equals} to the compiler, which makes it final. */
    private static final ClassValue<List<Field>> COMPONENTS = new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
            List<Field> fields = Arrays.stream(type.getRecordComponents())
                    .map(RecordComponent::getName)
                    .map(name -> ReflectionUtils.findField(type, name))
                    .toList();
            return isGenerated(type, "equals", Object.class) && fields.stream().allMatch(Field::trySetAccessible)
                    ? fields
                    : List.of();
        }
    };

    private boolean persistent;

    private KeyValues() {}

    static @Nullable Object normalized(@Nullable Object value) {
        return value instanceof String || value instanceof Long ? value : new KeyValues().formOf(value, 0);
    }

    /**
     * The texts under which a registry knows the value: that of its normal form, then its own if that differs. Holding
     * both keeps out instances that know only one, as those of version 0.1 do.
     *
     * @throws IllegalArgumentException if the value has no text that other machines would arrive at
     */
    static List<String> textsOf(@Nullable Object value, String method) {
        KeyValues values = new KeyValues();
        Object form = values.formOf(value, 0);
        String normal = textOf(form, method);
        if (values.persistent || form == value) {
            return List.of(normal);
        }
        String own = ObjectUtils.isArray(value) ? Arrays.deepToString(new Object[] {value}) : String.valueOf(value);
        return own.equals(normal) ? List.of(normal) : List.of(normal, own);
    }

    private @Nullable Object formOf(@Nullable Object value, int depth) {
        if (value == null || value instanceof String) {
            return value;
        }
        if (value instanceof Number number) {
            return byValue(number);
        }
        if (depth > MAX_DEPTH) {
            return value.getClass();
        }
        Class<?> root = LazyState.rootClassOf(value);
        Object id = root == null ? null : LazyState.idOf(value);
        if (root != null && id != null) {
            persistent = true;
            return new Row(root, formOf(id, depth + 1));
        }
        if (LazyState.isUnloaded(value)) {
            return new Unloaded(System.identityHashCode(value));
        }
        return value instanceof Date date ? instantOf(date) : containerOf(value, depth + 1);
    }

    private Object containerOf(Object value, int depth) {
        if (value.getClass().isArray()) {
            return new Array(formsOf(Arrays.asList(ObjectUtils.toObjectArray(value)), new ArrayList<>(), depth));
        }
        if (value instanceof List || value instanceof Set) {
            return formsOf((Collection<?>) value, value instanceof Set ? new HashSet<>() : new ArrayList<>(), depth);
        }
        if (value instanceof Map<?, ?> map) {
            Map<@Nullable Object, @Nullable Object> forms = new HashMap<>();
            map.forEach((key, entry) -> forms.put(formOf(key, depth), formOf(entry, depth)));
            return forms;
        }
        if (value instanceof Optional<?> optional) {
            return Optional.ofNullable(formOf(optional.orElse(null), depth));
        }
        List<Field> components = value instanceof Record ? COMPONENTS.get(value.getClass()) : List.of();
        if (components.isEmpty()) {
            return value;
        }
        Map<String, @Nullable Object> forms = new LinkedHashMap<>();
        components.forEach(field -> forms.put(field.getName(), formOf(ReflectionUtils.getField(field, value), depth)));
        return new Components(value, forms);
    }

    private Collection<@Nullable Object> formsOf(Collection<?> values, Collection<@Nullable Object> forms, int depth) {
        values.forEach(value -> forms.add(formOf(value, depth)));
        return forms;
    }

    /** A whole number that fits is a long, and any other a decimal without trailing zeros. */
    private static Object byValue(Number number) {
        if (number instanceof Long) {
            return number;
        }
        if (number instanceof Integer || number instanceof Short || number instanceof Byte) {
            return number.longValue();
        }
        boolean floating =
                (number instanceof Double || number instanceof Float) && Double.isFinite(number.doubleValue());
        if (!floating && !(number instanceof BigDecimal) && !(number instanceof BigInteger)) {
            return number;
        }
        BigDecimal decimal = new BigDecimal(number.toString()).stripTrailingZeros();
        boolean whole = decimal.scale() <= 0
                && (long) decimal.precision() - decimal.scale() <= 19
                && decimal.toBigInteger().bitLength() < Long.SIZE;
        return whole ? (Object) decimal.longValue() : decimal;
    }

    /** JDBC's subclasses refuse {@code toInstant}, and are not equal to a plain date. */
    @SuppressWarnings("JavaUtilDate")
    private static Object instantOf(Date date) {
        return java.time.Instant.ofEpochMilli(date.getTime());
    }

    private static String textOf(@Nullable Object form, String method) {
        if (form instanceof Row row) {
            return row.root().getName() + "#" + textOf(row.id(), method);
        }
        if (form instanceof Array array) {
            return "[" + textOf(array.elements(), method) + "]";
        }
        if (form instanceof Collection<?> collection) {
            Stream<String> texts = collection.stream().map(element -> textOf(element, method));
            return (form instanceof Set ? texts.sorted() : texts).collect(Collectors.joining(", ", "[", "]"));
        }
        if (form instanceof Map<?, ?> map) {
            return entriesOf(map, method).sorted().collect(Collectors.joining(", ", "{", "}"));
        }
        if (form instanceof Optional<?> optional && optional.isPresent()) {
            return "Optional[" + textOf(optional.get(), method) + "]";
        }
        if (form instanceof Components parts) {
            Class<?> type = parts.value().getClass();
            return isGenerated(type, "toString")
                            || parts.forms().values().stream().anyMatch(Row.class::isInstance)
                    ? entriesOf(parts.forms(), method)
                            .collect(Collectors.joining(", ", type.getSimpleName() + "[", "]"))
                    : parts.value().toString();
        }
        if (form instanceof Unloaded) {
            throw new IllegalArgumentException("The key of @Locked on " + method
                    + " holds a collection that is not loaded. Use its owner as the key.");
        }
        if (form != null && ClassUtils.getMethod(form.getClass(), "toString").getDeclaringClass() == Object.class) {
            throw new IllegalArgumentException("The key of @Locked on " + method + " is or holds a "
                    + form.getClass().getName()
                    + ", whose text differs between machines. Give it a toString, or use its id as the key.");
        }
        return String.valueOf(form);
    }

    private static Stream<String> entriesOf(Map<?, ?> map, String method) {
        return map.entrySet().stream()
                .map(entry -> textOf(entry.getKey(), method) + "=" + textOf(entry.getValue(), method));
    }

    private static boolean isGenerated(Class<?> recordType, String name, Class<?>... parameters) {
        return Modifier.isFinal(
                ClassUtils.getMethod(recordType, name, parameters).getModifiers());
    }

    private record Row(Class<?> root, @Nullable Object id) {}

    private record Unloaded(int identity) {}

    private record Array(Collection<@Nullable Object> elements) {}

    /** @param value the record, which counts only by its class */
    private record Components(Object value, Map<String, @Nullable Object> forms) {

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Components that
                    && value.getClass() == that.value.getClass()
                    && forms.equals(that.forms);
        }

        @Override
        public int hashCode() {
            return forms.hashCode();
        }
    }
}
