package dev.decorators.cache;

import dev.decorators.Call;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.core.Ordered;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** What one method of one instance remembers: for everybody, and for each transaction that has yet to commit. */
final class Memo {

    private final Reference<Object> owner;
    private final String method;
    private final Supplier<Results> empty;
    private final Results shared;
    private final Set<Results> uncommitted = ConcurrentHashMap.newKeySet();

    Memo(Object owner, String method, Supplier<Results> empty) {
        this.owner = new WeakReference<>(owner);
        this.method = method;
        this.empty = empty;
        this.shared = empty.get();
    }

    /** The instance that state belongs to. Only proxies with a fixed target are followed, so nothing is created. */
    static Object ownerOf(Object target) {
        Object inner = AopProxyUtils.getSingletonTarget(target);
        return inner == null ? target : ownerOf(inner);
    }

    CompletableFuture<@Nullable Object> get(
            Object key, Call call, Supplier<CompletableFuture<@Nullable Object>> proceed, Hits hits) {
        CompletableFuture<@Nullable Object> known = shared.known(key);
        if (known != null && !isOutdatedForCaller(key)) {
            hits.count(true);
            return known;
        }
        Draft own = draftOfCaller();
        return (own == null ? shared : own.results).compute(key, Snapshot.afterwards(key, call), proceed, hits);
    }

    String method() {
        return method;
    }

    @Nullable
    Object owner() {
        return owner.get();
    }

    /** @param key {@code null} for all */
    void forget(@Nullable Object key) {
        uncommitted.forEach(results -> results.forget(key));
        shared.forget(key);
    }

    /** Keeps from the caller's transaction what others, who still read the old rows, remember under the key. */
    void outdateForCaller(@Nullable Object key) {
        Draft own = draftOfCaller();
        if (own != null) {
            own.evicted.add(Snapshot.subjectOf(key));
        }
    }

    private boolean isOutdatedForCaller(Object key) {
        return !uncommitted.isEmpty()
                && TransactionSynchronizationManager.getResource(this) instanceof Draft own
                && (own.evicted.contains(null) || own.evicted.contains(Snapshot.subjectOf(key)));
    }

    /** In a transaction that may have written, the method may see rows that nobody else does, or ever will. */
    private @Nullable Draft draftOfCaller() {
        if (!TransactionSynchronizationManager.isSynchronizationActive()
                || !TransactionSynchronizationManager.isActualTransactionActive()
                || TransactionSynchronizationManager.isCurrentTransactionReadOnly()) {
            return null;
        }
        if (TransactionSynchronizationManager.getResource(this) instanceof Draft own) {
            return own;
        }
        Draft draft = new Draft(empty.get());
        TransactionSynchronizationManager.registerSynchronization(draft);
        uncommitted.add(draft.results);
        draft.resume();
        return draft;
    }

    /** One transaction's results, which become everybody's if it commits. */
    private final class Draft implements TransactionSynchronization {

        private final Results results;

        /** What the transaction has evicted, where {@code null} is everything. */
        private final Set<@Nullable Object> evicted = new HashSet<>();

        Draft(Results results) {
            this.results = results;
        }

        /** Early, so that listeners find the results, but after the transaction's own evictions. */
        @Override
        public int getOrder() {
            return Ordered.HIGHEST_PRECEDENCE + 1;
        }

        @Override
        public void suspend() {
            if (TransactionSynchronizationManager.getResource(Memo.this) == this) {
                TransactionSynchronizationManager.unbindResource(Memo.this);
            }
        }

        @Override
        public void resume() {
            if (!TransactionSynchronizationManager.hasResource(Memo.this)) {
                TransactionSynchronizationManager.bindResource(Memo.this, this);
            }
        }

        @Override
        public void savepointRollback(Object savepoint) {
            results.forget(null);
        }

        /** Under JTA, the end may be told to another thread. */
        @Override
        public void beforeCompletion() {
            suspend();
        }

        @Override
        public void afterCompletion(int status) {
            suspend();
            if (status != STATUS_COMMITTED) {
                uncommitted.remove(results);
                return;
            }
            CompletableFuture<?> later = results.settled();
            results.moveTo(shared);
            later.whenComplete((nothing, failure) -> {
                results.moveTo(shared);
                uncommitted.remove(results);
            });
        }
    }
}
