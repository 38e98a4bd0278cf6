package dev.decorators.cache;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Results by key, finished or under way. No lock is held while the method runs, so it may recurse and block. */
final class Results {

    private final Cache<Object, CompletableFuture<@Nullable Object>> done;

    /** Apart from {@link #done}, so that neither size nor time evicts a computation that callers are waiting for. */
    private final Map<Object, Computation> pending = new ConcurrentHashMap<>();

    private final boolean blocking;

    Results(long maxSize, @Nullable Duration ttl, boolean blocking) {
        this.blocking = blocking;
        Caffeine<Object, Object> cache =
                Caffeine.newBuilder().maximumSize(maxSize).executor(Runnable::run);
        this.done = (ttl == null ? cache : cache.expireAfterWrite(ttl)).build();
    }

    @Nullable
    CompletableFuture<@Nullable Object> known(Object key) {
        return done.getIfPresent(key);
    }

    /**
     * Joins the computation of this key, or else starts it.
     *
     * @param keyAfterwards the key that the arguments have once the method has returned; the result gets both
     */
    CompletableFuture<@Nullable Object> compute(
            Object key,
            Supplier<Object> keyAfterwards,
            Supplier<CompletableFuture<@Nullable Object>> proceed,
            Hits hits) {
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
            // Another caller's interrupt, or its time limit, is no reason for this one to fail.
            if (shared != null && !(blocking && theirs.endsInInterrupt())) {
                hits.count(true);
                return shared;
            }
            pending.remove(key, theirs);
        }
        // Another caller may have finished since the first look.
        CompletableFuture<@Nullable Object> meanwhile = done.getIfPresent(key);
        hits.count(meanwhile != null);
        Thread caller = Thread.currentThread();
        mine.start(meanwhile != null ? () -> meanwhile : proceed, (value, failure) -> {
            // Entities belong to their session's thread.
            Object second = failure == null && Thread.currentThread() == caller ? keyAfterwards.get() : key;
            pending.computeIfPresent(key, (same, current) -> {
                if (current != mine) {
                    return current;
                }
                if (failure == null && meanwhile == null) {
                    CompletableFuture<@Nullable Object> result = CompletableFuture.completedFuture(value);
                    done.put(key, result);
                    if (second != key) {
                        done.put(second, result);
                    }
                }
                return null;
            });
        });
        return share;
    }

    /** Completes when all that is under way now has ended, in whatever way. */
    CompletableFuture<?> settled() {
        return CompletableFuture.allOf(
                pending.values().stream().map(Computation::ended).toArray(CompletableFuture<?>[]::new));
    }

    /** Each result moves in one step, so whoever forgets it here and then there cannot miss it. */
    void moveTo(Results others) {
        for (Object key : done.asMap().keySet()) {
            done.asMap().computeIfPresent(key, (same, result) -> {
                others.done.asMap().putIfAbsent(key, result);
                return null;
            });
        }
    }

    /**
     * An entity is forgotten in every state that it has been seen in.
     *
     * @param key {@code null} for all
     */
    void forget(@Nullable Object key) {
        if (key == null) {
            pending.clear();
            done.invalidateAll();
        } else if (key instanceof Snapshot.WithEntities given) {
            Predicate<Object> same = other -> given.shape().equals(Snapshot.subjectOf(other));
            pending.keySet().removeIf(same);
            done.asMap().keySet().removeIf(same);
        } else {
            pending.remove(key);
            done.invalidate(key);
        }
    }
}
