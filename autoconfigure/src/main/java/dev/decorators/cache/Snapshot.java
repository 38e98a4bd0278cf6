package dev.decorators.cache;

import java.io.File;
import java.lang.ref.WeakReference;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.Inet4Address;
import java.net.Inet6Address;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Currency;
import java.util.Date;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.support.AopUtils;
import org.springframework.util.ObjectUtils;
import org.springframework.util.ReflectionUtils;

/** Copies arguments into a key that later changes to them cannot reach, and that keeps none of them alive. */
final class Snapshot {

    private static final int MAX_DEPTH = 32;

    private static final Set<Class<?>> IMMUTABLE = Set.of(
            String.class,
            Integer.class,
            Long.class,
            Boolean.class,
            Character.class,
            Double.class,
            Float.class,
            Short.class,
            Byte.class,
            BigDecimal.class,
            BigInteger.class,
            UUID.class,
            Class.class,
            Locale.class,
            Currency.class,
            URI.class,
            File.class,
            Pattern.class,
            Inet4Address.class,
            Inet6Address.class,
            OptionalInt.class,
            OptionalLong.class,
            OptionalDouble.class);

    private final List<Object> enclosing = new ArrayList<>();

    private Snapshot() {}

    /** The key, or an {@link Impossible}. */
    static Object of(List<@Nullable Object> arguments) {
        Object only = arguments.size() == 1 ? arguments.get(0) : null;
        if (only != null && IMMUTABLE.contains(only.getClass())) {
            return only;
        }
        try {
            return new Snapshot().copyAll(arguments, new ArrayList<>(arguments.size()));
        } catch (Impossible impossible) {
            return impossible;
        }
    }

    private @Nullable Object copy(@Nullable Object value) {
        if (value == null || isImmutable(value)) {
            return value;
        }
        if (AopUtils.isAopProxy(value) || value.getClass() == Object.class) {
            return new Identity(value);
        }
        for (int depth = 0; depth < enclosing.size(); depth++) {
            if (enclosing.get(depth) == value) {
                return new Copy(Snapshot.class, depth);
            }
        }
        if (enclosing.size() >= MAX_DEPTH) {
            throw new Impossible("an argument is nested more than " + MAX_DEPTH + " deep");
        }
        enclosing.add(value);
        Object copy = copyMutable(value);
        enclosing.remove(enclosing.size() - 1);
        return copy;
    }

    private Object copyMutable(Object value) {
        Class<?> type = value.getClass();
        if (type.isArray()) {
            return new Copy(
                    type,
                    value instanceof byte[] bytes
                            ? ByteBuffer.wrap(bytes.clone())
                            : copyAll(Arrays.asList(ObjectUtils.toObjectArray(value)), new ArrayList<>()));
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
        if (value instanceof Date date) {
            return new Copy(type, date.clone());
        }
        if (value instanceof StringBuilder
                || value instanceof StringBuffer
                || value instanceof AtomicInteger
                || value instanceof AtomicLong) {
            return new Copy(type, value.toString());
        }
        return copyFields(value);
    }

    /** Without an {@code equals} of its own, an object is the same argument only if it is the same object, unchanged. */
    private Object copyFields(Object value) {
        Class<?> type = value.getClass();
        List<@Nullable Object> parts = new ArrayList<>();
        Layout layout = Layout.of(type);
        if (!layout.readable()) {
            throw new Impossible("a " + type.getName() + " among the arguments could change unseen");
        }
        if (!layout.hasEquals()) {
            parts.add(new Identity(value));
        }
        layout.fields().forEach(field -> parts.add(copy(ReflectionUtils.getField(field, value))));
        return new Copy(type, parts);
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

    private static boolean isImmutable(Object value) {
        return IMMUTABLE.contains(value.getClass())
                || value instanceof Enum
                || value instanceof Path
                || value instanceof Charset
                || value.getClass().getPackageName().equals("java.time");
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
