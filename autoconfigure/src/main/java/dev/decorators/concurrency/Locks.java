package dev.decorators.concurrency;

import dev.decorators.Call;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** The locks of one instance or one name. A key's lock exists only while somebody holds it or waits for it. */
final class Locks {

    private final Lock whole = new ReentrantLock();
    private final Map<Key, Counted> perKey = new ConcurrentHashMap<>();

    Lock whole() {
        return whole;
    }

    @Nullable
    Object withLockFor(@Nullable Object value, Turn turn, Call call) throws Throwable {
        Counted counted = perKey.compute(
                new Key(KeyValues.normalized(value)),
                (key, present) -> (present != null ? present : new Counted(key)).join());
        try {
            return turn.take(counted.lock, call);
        } finally {
            perKey.compute(counted.key, (key, present) -> counted.leave());
        }
    }

    /** Changed only inside the map's {@code compute}. */
    private static final class Counted {

        private final Key key;
        private final Lock lock = new ReentrantLock();
        private int users;

        Counted(Key key) {
            this.key = key;
        }

        Counted join() {
            users++;
            return this;
        }

        @Nullable
        Counted leave() {
            return --users == 0 ? null : this;
        }
    }

    /** Keeps its hash, so that the entry is found again even if the method changes the value. */
    private record Key(@Nullable Object value, int hash) {

        Key(@Nullable Object value) {
            this(value, Objects.hashCode(value));
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other == this || (other instanceof Key that && Objects.equals(value, that.value));
        }

        @Override
        public int hashCode() {
            return hash;
        }
    }
}
