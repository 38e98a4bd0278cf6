package dev.decorators.logging;

import java.lang.reflect.Array;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.LinkedMultiValueMap;

/** The value of each type that stands for nothing. Collections are new each time, so callers may change them. */
final class Empties {

    private static final Map<Class<?>, Supplier<@Nullable Object>> KNOWN = Map.of(
            Optional.class, Optional::empty,
            OptionalInt.class, OptionalInt::empty,
            OptionalLong.class, OptionalLong::empty,
            OptionalDouble.class, OptionalDouble::empty,
            Stream.class, Stream::empty,
            IntStream.class, IntStream::empty,
            LongStream.class, LongStream::empty,
            DoubleStream.class, DoubleStream::empty,
            Iterator.class, Collections::emptyIterator);

    /** The first of these that fits the declared type is used. */
    private static final List<Supplier<@Nullable Object>> COLLECTIONS = List.of(
            ArrayList::new,
            LinkedHashSet::new,
            TreeSet::new,
            ArrayDeque::new,
            LinkedList::new,
            LinkedBlockingDeque::new,
            LinkedHashMap::new,
            TreeMap::new,
            ConcurrentHashMap::new,
            LinkedMultiValueMap::new);

    private Empties() {}

    static Supplier<@Nullable Object> of(Class<?> type) {
        if (type.isArray()) {
            return () -> Array.newInstance(type.getComponentType(), 0);
        }
        if (type.isPrimitive() && type != void.class) {
            Object zero = Array.get(Array.newInstance(type, 1), 0);
            return () -> zero;
        }
        if (Iterable.class.isAssignableFrom(type) || Map.class.isAssignableFrom(type)) {
            return COLLECTIONS.stream()
                    .filter(empty -> type.isInstance(empty.get()))
                    .findFirst()
                    .orElse(() -> null);
        }
        return KNOWN.getOrDefault(type, () -> null);
    }
}
