package dev.decorators.engine;

import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BinaryOperator;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A map that compares keys by identity, does not keep them alive, and is read without a lock. The JDK's and Spring's
 * weak maps call the key's {@code equals}, and Spring's may drop an entry whose key is still in use.
 *
 * @param <V> the values
 */
public final class WeakIdentityMap<V> {

    private final Map<Object, V> entries = new ConcurrentHashMap<>();
    private final ReferenceQueue<Object> collected = new ReferenceQueue<>();

    public @Nullable V get(Object key) {
        return entries.get(new Probe(key));
    }

    /** Adds the value, or what {@code choose} makes of the present one and it. Returns what is then in the map. */
    public V merge(Object key, V value, BinaryOperator<V> choose) {
        for (Object stale = collected.poll(); stale != null; stale = collected.poll()) {
            entries.remove(stale);
        }
        return entries.merge(new Key(key, collected), value, choose);
    }

    public V putIfAbsent(Object key, V value) {
        return merge(key, value, (present, offered) -> present);
    }

    public void removeValues(Predicate<V> unwanted) {
        entries.values().removeIf(unwanted);
    }

    private static final class Key extends WeakReference<Object> {

        private final int hash;

        Key(Object key, ReferenceQueue<Object> queue) {
            super(key, queue);
            this.hash = System.identityHashCode(key);
        }

        @Override
        public boolean equals(@Nullable Object other) {
            Object key = get();
            return other == this || (key != null && other instanceof Key that && that.refersTo(key));
        }

        @Override
        public int hashCode() {
            return hash;
        }
    }

    private record Probe(Object key) {

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Key that && that.get() == key;
        }

        @Override
        public int hashCode() {
            return System.identityHashCode(key);
        }
    }
}
