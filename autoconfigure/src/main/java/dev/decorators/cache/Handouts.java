package dev.decorators.cache;

import dev.decorators.DecoratedMethod;
import dev.decorators.Invoker;
import java.lang.reflect.AnnotatedElement;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.annotation.MergedAnnotations.SearchStrategy;

/** Gives each caller a copy of a remembered collection, where Spring Security would change it in place. */
final class Handouts {

    private static final List<String> CHANGING = List.of(
            "org.springframework.security.access.prepost.PostFilter",
            "org.springframework.security.authorization.method.AuthorizeReturnObject");

    private static final List<Class<?>> COPIES = List.of(
            ArrayList.class, LinkedList.class, LinkedHashSet.class, TreeSet.class, LinkedHashMap.class, TreeMap.class);

    private Handouts() {}

    static Invoker protect(DecoratedMethod method, Invoker remembering) {
        if (Stream.concat(Stream.<AnnotatedElement>of(method.type()), method.declarations().stream())
                .noneMatch(Handouts::changesResult)) {
            return remembering;
        }
        Class<?> declared = method.outcome().valueType();
        if (COPIES.stream().anyMatch(declared::isAssignableFrom)) {
            return method.outcome().map(remembering, value -> copyOf(value, declared));
        }
        if (Collection.class.isAssignableFrom(declared) || Map.class.isAssignableFrom(declared)) {
            method.reportMisuse(
                    "remembers a " + declared.getSimpleName()
                            + " that Spring Security filters in place, so one caller's view becomes everybody's",
                    "Declare the result as a List, a Set or a Map, of which each caller gets a copy.");
        }
        return remembering;
    }

    private static boolean changesResult(AnnotatedElement element) {
        return CHANGING.stream().anyMatch(MergedAnnotations.from(element, SearchStrategy.TYPE_HIERARCHY)::isPresent);
    }

    private static @Nullable Object copyOf(@Nullable Object value, Class<?> declared) {
        if (value instanceof Map<?, ?> map) {
            return map instanceof SortedMap<?, ?> sorted ? new TreeMap<>(sorted) : new LinkedHashMap<>(map);
        }
        if (value instanceof Set<?> set) {
            return set instanceof SortedSet<?> sorted ? new TreeSet<>(sorted) : new LinkedHashSet<>(set);
        }
        if (value instanceof Collection<?> collection) {
            return declared.isAssignableFrom(ArrayList.class) ? new ArrayList<>(collection) : queueOf(collection);
        }
        return value;
    }

    @SuppressWarnings("JdkObsolete") // It is a queue, a deque and a list at once.
    private static Collection<?> queueOf(Collection<?> collection) {
        return new LinkedList<>(collection);
    }
}
