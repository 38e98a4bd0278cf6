package dev.decorators.toolkit;

import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.util.ReflectionUtils;

/**
 * What JPA's annotations say about a class.
 *
 * @param type the nearest class that is marked as an entity
 * @param idFields the fields that hold its id, whether they or their getters are marked
 * @param composite whether the id is spread over those fields, while a proxy holds it as one object
 */
record EntityType(Class<?> type, List<Field> idFields, boolean composite) {

    /** Stored with each class, so that it does not keep the class's loader alive. */
    private static final ClassValue<Optional<EntityType>> TYPES = new ClassValue<>() {
        @Override
        protected Optional<EntityType> computeValue(Class<?> type) {
            return has(type, "Entity") ? Optional.of(read(type)) : Optional.ofNullable(of(type.getSuperclass()));
        }
    };

    static @Nullable EntityType of(@Nullable Class<?> type) {
        return type == null ? null : TYPES.get(type).orElse(null);
    }

    @Nullable
    Object idOf(Object entity) {
        return composite ? partsOf(entity) : idFields.isEmpty() ? null : valueOf(idFields.get(0), entity);
    }

    @Nullable
    String idAttribute() {
        boolean plain = !composite && !idFields.isEmpty() && of(idFields.get(0).getType()) == null;
        return plain ? idFields.get(0).getName() : null;
    }

    /** A proxy's id in the form of {@link #idOf}. Where an association is the id, it is an instance of the entity. */
    @Nullable
    Object idFrom(Object identifier) {
        return composite || type.isInstance(identifier) ? idOf(identifier) : identifier;
    }

    private @Nullable Object partsOf(Object holder) {
        Map<String, Object> parts = new TreeMap<>();
        for (Field id : idFields) {
            Field field = ReflectionUtils.findField(holder.getClass(), id.getName());
            Object part = field == null ? null : valueOf(field, holder);
            if (part == null) {
                return null;
            }
            parts.put(id.getName(), part);
        }
        return parts;
    }

    private static @Nullable Object valueOf(Field field, Object holder) {
        Object value = field.trySetAccessible() ? ReflectionUtils.getField(field, holder) : null;
        return value != null && LazyState.entityClassOf(value) != null ? LazyState.idOf(value) : value;
    }

    private static EntityType read(Class<?> type) {
        List<Field> ids = new ArrayList<>();
        boolean idClass = false;
        for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
            idClass |= has(owner, "IdClass");
            Arrays.stream(owner.getDeclaredFields()).filter(EntityType::isId).forEach(ids::add);
            for (Method getter : owner.getDeclaredMethods()) {
                var property = isId(getter) ? BeanUtils.findPropertyForMethod(getter) : null;
                Field field = property == null ? null : ReflectionUtils.findField(type, property.getName());
                if (field != null && !ids.contains(field)) {
                    ids.add(field);
                }
            }
        }
        return new EntityType(type, List.copyOf(ids), !ids.isEmpty() && (idClass || ids.size() > 1));
    }

    private static boolean isId(AnnotatedElement member) {
        return has(member, "Id") || has(member, "EmbeddedId");
    }

    private static boolean has(AnnotatedElement element, String annotation) {
        return Arrays.stream(element.getDeclaredAnnotations())
                .anyMatch(found -> found.annotationType().getName().equals("jakarta.persistence." + annotation));
    }
}
