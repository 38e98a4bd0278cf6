package dev.decorators.cache;

import static java.util.Objects.requireNonNull;

import dev.decorators.toolkit.Supertypes;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.springframework.objenesis.ObjenesisStd;
import org.springframework.util.ReflectionUtils;

/**
 * The instance fields of a class, for {@link Snapshot}. Only a class with an {@code equals} of its own has any of the
 * last two kinds.
 *
 * @param content those that are neither of the following
 * @param numbers those in which {@code hashCode} might keep its result
 * @param transients those that are marked as no part of the content
 * @param readable whether reflection may read them all
 */
record Layout(List<Field> content, List<Field> numbers, List<Field> transients, boolean readable, boolean hasEquals) {

    /** Stored with each class, so that it does not keep the class's loader alive. */
    private static final ClassValue<Layout> LAYOUTS = new ClassValue<>() {
        @Override
        protected Layout computeValue(Class<?> type) {
            List<Field> fields = new ArrayList<>();
            ReflectionUtils.doWithFields(type, fields::add, Layout::isState);
            // The JDK hides some classes' fields from reflection altogether, so having none proves nothing there.
            boolean readable = type.getClassLoader() != null && fields.stream().allMatch(Field::trySetAccessible);
            boolean hasEquals = overrides(type, "equals", Object.class);
            // A discarded twin must not release what it shares with the original.
            boolean twins = hasEquals && !type.isRecord() && !overrides(type, "finalize");
            List<Field> transients = take(fields, field -> twins && isTransient(field));
            List<Field> numbers = take(fields, field -> hasEquals && mayHoldHash(field));
            return new Layout(fields, numbers, transients, readable, hasEquals);
        }
    };

    private static final ClassValue<List<Field>> BESIDE_ELEMENTS = new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
            List<Field> fields = new ArrayList<>();
            Class<?> owner = type;
            for (; owner.getClassLoader() != null; owner = requireNonNull(owner.getSuperclass())) {
                Arrays.stream(owner.getDeclaredFields())
                        .filter(field -> isState(field) && !field.isSynthetic() && !isTransient(field))
                        .filter(Field::trySetAccessible)
                        .forEach(fields::add);
            }
            boolean keepsElementsItself = owner == Object.class
                    || Modifier.isAbstract(owner.getModifiers())
                    || Supertypes.includes(type, "org.eclipse.persistence.indirection.IndirectContainer");
            return keepsElementsItself ? List.of() : List.copyOf(fields);
        }
    };

    /** The fields that a class adds to one of the JDK's collections or maps, as a page adds its number to a list. */
    static List<Field> besideElementsOf(Class<?> type) {
        return BESIDE_ELEMENTS.get(type);
    }

    static Layout of(Class<?> type) {
        return LAYOUTS.get(type);
    }

    /**
     * Whether the object equals a twin that lacks its transient state. The mark alone proves nothing: a password is
     * often transient, and still tells two objects apart.
     */
    boolean equalsWithoutTransients(Object value) {
        try {
            Object twin = new ObjenesisStd(false).newInstance(value.getClass());
            for (List<Field> fields : List.of(content, numbers)) {
                fields.forEach(field -> ReflectionUtils.setField(field, twin, ReflectionUtils.getField(field, value)));
            }
            return twin.equals(value);
        } catch (RuntimeException needsThem) {
            return false;
        }
    }

    /** Hibernate's enhancement keeps its own books in the object. */
    private static boolean isState(Field field) {
        return !Modifier.isStatic(field.getModifiers()) && !field.getName().startsWith("$$_");
    }

    private static boolean isTransient(Field field) {
        return Modifier.isTransient(field.getModifiers())
                || field.getType().getName().equals("kotlin.Lazy")
                || Arrays.stream(field.getDeclaredAnnotations())
                        .anyMatch(mark -> mark.annotationType().getSimpleName().equals("Transient"));
    }

    private static boolean mayHoldHash(Field field) {
        Class<?> type = field.getType();
        return !Modifier.isFinal(field.getModifiers())
                && (type == int.class || type == Integer.class || type == boolean.class);
    }

    private static boolean overrides(Class<?> type, String name, Class<?>... parameters) {
        Method method = ReflectionUtils.findMethod(type, name, parameters);
        return method != null && method.getDeclaringClass() != Object.class;
    }

    private static List<Field> take(List<Field> fields, Predicate<Field> wanted) {
        List<Field> taken = fields.stream().filter(wanted).toList();
        fields.removeAll(taken);
        return taken;
    }
}
