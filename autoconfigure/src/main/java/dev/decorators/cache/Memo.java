package dev.decorators.cache;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What one method of one instance remembers. No lock is held while the method runs, so it may recurse and block. */
final class Memo {

    private final Reference<Object> owner;
    private final String method;
    private final Cache<Object, CompletableFuture<@Nullable Object>> done;

    /** Apart from {@link #done}, so that neither size nor time evicts a computation that callers are waiting for. */
    private final Map<Object, Computation> pending = new ConcurrentHashMap<>();

    Memo(Object owner, String method, long maxSize, @Nullable Duration ttl) {
        this.owner = new WeakReference<>(owner);
        this.method = method;
        Caffeine<Object, Object> cache =
                Caffeine.newBuilder().maximumSize(maxSize).executor(Runnable::run);
        this.done = (ttl == null ? cache : cache.expireAfterWrite(ttl)).build();
    }

    CompletableFuture<@Nullable Object> get(
            Object key, Supplier<CompletableFuture<@Nullable Object>> proceed, Hits hits) {
        CompletableFuture<@Nullable Object> known = done.getIfPresent(key);
        if (known != null) {
            hits.count(true);
            return known;
        }
        Computation mine = new Computation();
        CompletableFuture<@Nullable Object> share = requireNonNull(mine.share());
        for (Computation theirs = pending.putIfAbsent(key, mine);
                theirs != null;
                theirs = pending.putIfAbsent(key, mine)) {
            if (theirs.isStartingOnThisThread()) {
                hits.count(false);
                return proceed.get();
            }
            CompletableFuture<@Nullable Object> shared = theirs.share();
            if (shared != null) {
                hits.count(true);
                return shared;
            }
            pending.remove(key, theirs);
        }
        // Another caller may have finished between our two looks.
        CompletableFuture<@Nullable Object> meanwhile = done.getIfPresent(key);
        hits.count(meanwhile != null);
        mine.start(
                meanwhile != null ? () -> meanwhile : proceed,
                (value, failure) -> pending.computeIfPresent(key, (same, current) -> {
                    if (current != mine) {
                        return current;
                    }
                    if (failure == null) {
                        done.put(key, CompletableFuture.completedFuture(value));
                    }
                    return null;
                }));
        return share;
    }

    String method() {
        return method;
    }

    boolean belongsTo(Object target) {
        return owner.refersTo(target);
    }

    void forget(List<@Nullable Object> arguments) {
        Object key = Snapshot.of(arguments);
        pending.remove(key);
        done.invalidate(key);
    }

    void forgetAll() {
        pending.clear();
        done.invalidateAll();
    }
}
