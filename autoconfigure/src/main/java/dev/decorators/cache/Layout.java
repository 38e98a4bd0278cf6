package dev.decorators.cache;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * The instance fields of a class, for {@link Snapshot}.
 *
 * @param readable whether reflection may read them all
 */
record Layout(List<Field> fields, boolean readable, boolean hasEquals) {

    /** Stored with each class, so that it does not keep the class's loader alive. */
    private static final ClassValue<Layout> LAYOUTS = new ClassValue<>() {
        @Override
        protected Layout computeValue(Class<?> type) {
            List<Field> fields = new ArrayList<>();
            ReflectionUtils.doWithFields(type, fields::add, field -> !Modifier.isStatic(field.getModifiers()));
            // The JDK hides some classes' fields from reflection altogether, so having none proves nothing there.
            boolean readable = type.getClassLoader() != null && fields.stream().allMatch(Field::trySetAccessible);
            return new Layout(
                    fields,
                    readable,
                    ClassUtils.getMethod(type, "equals", Object.class).getDeclaringClass() != Object.class);
        }
    };

    static Layout of(Class<?> type) {
        return LAYOUTS.get(type);
    }
}
