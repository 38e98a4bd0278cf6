package dev.decorators.cache;

import dev.decorators.Call;
import dev.decorators.toolkit.LazyState;
import dev.decorators.toolkit.Targets;
import java.lang.ref.WeakReference;
import java.lang.reflect.Field;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.scope.ScopedObject;
import org.springframework.util.ObjectUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Copies arguments into a key that later changes to them cannot reach, and that keeps none of them alive. It loads
 * nothing, and calls no method of a bean.
 */
final class Snapshot {

    private static final int MAX_DEPTH = 32;

    private final Object target;
    private final List<Object> enclosing = new ArrayList<>();

    /** What counts as unloaded: all that was found so, and whatever was before the method ran. */
    private final Set<Unloaded> unloaded;

    private @Nullable Entities entities;
    private boolean insideEntity;

    /** How often something was met that an enclosing object's equals or hashCode might load, call or loop on. */
    private int hazards;

    private Snapshot(Object target, Set<Unloaded> unloaded) {
        this.target = target;
        this.unloaded = unloaded;
    }

    /** The key, or an {@link Impossible}. */
    static Object of(Call call) {
        List<@Nullable Object> arguments = call.arguments();
        Object only = arguments.size() == 1 ? arguments.get(0) : null;
        return only != null && JdkValues.isImmutable(only) ? only : of(arguments, call.target());
    }

    static Object of(List<@Nullable Object> arguments, Object target) {
        for (int index = 0; index < arguments.size(); index++) {
            Object argument = arguments.get(index);
            if (argument != null && !JdkValues.isImmutable(argument)) {
                return new Snapshot(target, new HashSet<>()).keyOf(arguments);
            }
        }
        Object only = arguments.size() == 1 ? arguments.get(0) : null;
        return only != null ? only : Arrays.asList(arguments.toArray());
    }

    /**
     * To be called before the method, and asked after it. A method that loads its arguments' lazy state gives them
     * another key, which is as good as the first if it has changed nothing else.
     */
    static Supplier<Object> afterwards(Object key, Call call) {
        if (!(key instanceof WithEntities)) {
            return () -> key;
        }
        Snapshot before = new Snapshot(call.target(), new HashSet<>());
        before.keyOf(call.arguments());
        return () -> {
            if (before.unloaded.isEmpty() || !key.equals(before.again().keyOf(call.arguments()))) {
                return key;
            }
            Object loaded = of(call);
            return loaded instanceof Impossible ? key : loaded;
        };
    }

    /** What a key is about, whatever state its entities are in. */
    static @Nullable Object subjectOf(@Nullable Object key) {
        return key instanceof WithEntities withEntities ? withEntities.shape : key;
    }

    private Snapshot again() {
        return new Snapshot(target, unloaded);
    }

    private Object keyOf(List<@Nullable Object> arguments) {
        try {
            Object shape = copyAll(arguments, new ArrayList<>(arguments.size()));
            return entities == null ? shape : new WithEntities(shape, entities.contents());
        } catch (Impossible impossible) {
            return impossible;
        } catch (RuntimeException failure) {
            return new Impossible(
                    "reading an argument threw " + failure.getClass().getName());
        }
    }

    private @Nullable Object copy(@Nullable Object value) {
        if (value == null || JdkValues.isImmutable(value)) {
            return value;
        }
        Class<?> root = LazyState.rootClassOf(value);
        Object id = root == null ? null : LazyState.idOf(value);
        if (root != null && id != null) {
            hazards++;
            entities = entities == null ? new Entities() : entities;
            return entities.rowOf(value, root, id);
        }
        if (value == target || Targets.isGenerated(value) || value.getClass() == Object.class) {
            hazards++;
            return identityOf(value);
        }
        if ((value instanceof Collection || value instanceof Map) && countsAsUnloaded(value)) {
            if (LazyState.hasUnsavedChanges(value)) {
                throw new Impossible("an argument has a collection that was changed without being loaded");
            }
            return insideEntity ? Mark.UNLOADED : new Identity(value);
        }
        for (int depth = 0; depth < enclosing.size(); depth++) {
            if (enclosing.get(depth) == value) {
                hazards++;
                return new Copy(Snapshot.class, depth);
            }
        }
        if (enclosing.size() >= MAX_DEPTH) {
            throw new Impossible("an argument is nested more than " + MAX_DEPTH + " deep");
        }
        enclosing.add(value);
        Object copy = copyMutable(value);
        List<Field> beside = value instanceof Collection || value instanceof Map
                ? Layout.besideElementsOf(value.getClass())
                : List.of();
        if (!beside.isEmpty()) {
            List<@Nullable Object> parts = new ArrayList<>(List.of(copy));
            copyFields(value, beside, parts);
            copy = new Copy(value.getClass(), parts);
        }
        enclosing.remove(enclosing.size() - 1);
        return copy;
    }

    /** A scoped proxy stands for another bean in each request. */
    private Object identityOf(Object bean) {
        Object current = bean instanceof ScopedObject scoped ? scoped.getTargetObject() : bean;
        return Memo.ownerOf(current) == Memo.ownerOf(target) ? Mark.OWNER : new Identity(current);
    }

    private Object copyMutable(Object value) {
        Class<?> type = value.getClass();
        Object content = JdkValues.contentOf(value);
        if (content != null) {
            return new Copy(type, content);
        }
        if (type.isArray()) {
            return new Copy(type, copyAll(Arrays.asList(ObjectUtils.toObjectArray(value)), new ArrayList<>()));
        }
        if (value instanceof Map<?, ?> map) {
            boolean ordered = map instanceof SortedMap || map instanceof LinkedHashMap;
            List<?> entries = map.entrySet().stream()
                    .map(entry -> Arrays.asList(entry.getKey(), entry.getValue()))
                    .toList();
            return new Copy(Map.class, copyAll(entries, ordered, map.size()));
        }
        if (value instanceof Set<?> set) {
            return new Copy(
                    Set.class, copyAll(set, set instanceof SortedSet || set instanceof LinkedHashSet, set.size()));
        }
        if (value instanceof Collection<?> collection) {
            return copyAll(collection, new ArrayList<>());
        }
        if (value instanceof Optional<?> optional) {
            return new Copy(type, copy(optional.orElse(null)));
        }
        if (value instanceof Map.Entry<?, ?> entry && type.getClassLoader() == null) {
            return new Copy(Map.Entry.class, Arrays.asList(copy(entry.getKey()), copy(entry.getValue())));
        }
        return copyFields(value);
    }

    /** Without an {@code equals} or a row, an object is the same argument only if it is the same object, unchanged. */
    private Object copyFields(Object value) {
        Class<?> type = value.getClass();
        Layout layout = Layout.of(type);
        if (!layout.readable()) {
            throw new Impossible("a " + type.getName() + " among the arguments could change unseen");
        }
        List<@Nullable Object> parts = new ArrayList<>();
        if (!layout.hasEquals() && !insideEntity) {
            parts.add(new Identity(value));
        }
        int before = hazards;
        copyFields(value, layout.content(), parts);
        if (hazards == before && !layout.numbers().isEmpty() && !insideEntity) {
            fillCachedHash(value);
        }
        copyFields(value, layout.numbers(), parts);
        if (!layout.transients().isEmpty() && !(hazards == before && layout.equalsWithoutTransients(value))) {
            copyFields(value, layout.transients(), parts);
        }
        return new Copy(type, parts);
    }

    private void copyFields(Object value, List<Field> fields, List<@Nullable Object> parts) {
        for (Field field : fields) {
            String name = field.getName();
            boolean absent = insideEntity && countsAsUnloaded(value, name, LazyState.isUnloaded(value, name));
            parts.add(absent ? Mark.UNLOADED : copy(ReflectionUtils.getField(field, value)));
        }
    }

    /** So that it makes no difference whether somebody has asked for the hash before. */
    @SuppressWarnings("ReturnValueIgnored")
    private static void fillCachedHash(Object value) {
        try {
            value.hashCode();
        } catch (RuntimeException unfinished) {
            // Then there is no hash to keep either.
        }
    }

    private boolean countsAsUnloaded(Object value) {
        return countsAsUnloaded(value, "", LazyState.isUnloaded(value));
    }

    private boolean countsAsUnloaded(Object holder, String attribute, boolean now) {
        if (!now && unloaded.isEmpty()) {
            return false;
        }
        Unloaded part = new Unloaded(new Identity(holder), attribute);
        if (!now && !unloaded.contains(part)) {
            return false;
        }
        unloaded.add(part);
        hazards++;
        return true;
    }

    /** Elements whose copies are equal must not collapse into one. */
    private Object copyAll(Collection<?> values, boolean ordered, int size) {
        Collection<@Nullable Object> copies = copyAll(values, ordered ? new ArrayList<>() : new HashSet<>());
        return copies.size() == size ? copies : copyAll(values, new ArrayList<>());
    }

    private Collection<@Nullable Object> copyAll(Collection<?> values, Collection<@Nullable Object> copies) {
        for (Object value : values) {
            copies.add(copy(value));
        }
        return copies;
    }

    /** An entity stands in a key as its row. Its content is copied once and apart, however often it is referred to. */
    private final class Entities {

        private final Map<Object, Row> rows = new IdentityHashMap<>();
        private final Map<Row, Integer> instances = new HashMap<>();
        private final Queue<Object> waiting = new ArrayDeque<>();

        Row rowOf(Object value, Class<?> root, Object id) {
            boolean absent = countsAsUnloaded(value);
            Object entity = absent ? value : LazyState.unproxied(value);
            Row row = rows.get(entity);
            if (row == null) {
                boolean outer = insideEntity;
                insideEntity = true;
                Row first = new Row(root, copy(id), 1);
                insideEntity = outer;
                row = new Row(root, first.id(), instances.merge(first, 1, Integer::sum));
                rows.put(entity, row);
                if (!absent) {
                    waiting.add(entity);
                }
            }
            return row;
        }

        Map<Row, Object> contents() {
            Map<Row, Object> contents = new HashMap<>();
            insideEntity = true;
            for (Object entity = waiting.poll(); entity != null; entity = waiting.poll()) {
                contents.put(rows.get(entity), copyFields(entity));
            }
            return contents;
        }
    }

    /**
     * The key of arguments that hold entities.
     *
     * @param shape the arguments, with rows in the place of entities
     * @param contents of the entities that are loaded
     */
    record WithEntities(Object shape, Map<?, ?> contents) {}

    /** @param instance tells apart two objects for one row, such as an old state and a new one */
    private record Row(Class<?> root, @Nullable Object id, int instance) {}

    /** @param attribute empty for the holder itself */
    private record Unloaded(Identity holder, String attribute) {}

    private enum Mark {
        OWNER,
        UNLOADED
    }

    /** The arguments hold something whose content cannot be captured. */
    static final class Impossible extends RuntimeException {

        private static final long serialVersionUID = 1L;

        Impossible(String reason) {
            super(reason, null, false, false);
        }

        String reason() {
            return String.valueOf(getMessage());
        }
    }

    private record Copy(Class<?> type, @Nullable Object content) {}

    private static final class Identity extends WeakReference<Object> {

        private final int hash;

        Identity(Object value) {
            super(value);
            this.hash = System.identityHashCode(value);
        }

        @Override
        public boolean equals(@Nullable Object other) {
            Object value = get();
            return other == this || (value != null && other instanceof Identity that && that.refersTo(value));
        }

        @Override
        public int hashCode() {
            return hash;
        }
    }
}
