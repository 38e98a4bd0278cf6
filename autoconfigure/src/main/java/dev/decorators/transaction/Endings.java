package dev.decorators.transaction;

import static org.springframework.transaction.support.TransactionSynchronizationManager.getCurrentTransactionName;
import static org.springframework.transaction.support.TransactionSynchronizationManager.isActualTransactionActive;
import static org.springframework.transaction.support.TransactionSynchronizationManager.isSynchronizationActive;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.scope.ScopedObject;
import org.springframework.transaction.ConfigurableTransactionManager;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionExecution;
import org.springframework.transaction.TransactionExecutionListener;
import org.springframework.transaction.TransactionManager;
import org.springframework.transaction.support.DefaultTransactionStatus;
import org.springframework.transaction.support.TransactionSynchronizationUtils;

/**
 * Knows when a thread's transaction has ended. While the callbacks after a commit or a rollback run, its manager still
 * lets calls join it, and what they write is never committed. Only the manager's listeners hear of that stretch.
 */
final class Endings implements AutoCloseable {

    @SuppressWarnings("ThreadLocalUsage") // Each application follows its own managers.
    private final ThreadLocal<@Nullable Open> innermost = new ThreadLocal<>();

    private final Map<ConfigurableTransactionManager, Watch> watches = new IdentityHashMap<>();

    /**
     * Listens last, so that the application's own listeners are inside the stretch after a commit, not before it.
     *
     * @return whether the bean is a manager that takes listeners
     */
    synchronized boolean watch(@Nullable Object bean) {
        if (!(bean instanceof PlatformTransactionManager && bean instanceof ConfigurableTransactionManager manager)
                || bean instanceof ScopedObject) {
            return false;
        }
        if (!watches.containsKey(manager)) {
            Watch watch = new Watch(manager);
            watches.put(manager, watch);
            // A copy, since other threads may be going through the list.
            List<TransactionExecutionListener> listeners = new ArrayList<>(manager.getTransactionExecutionListeners());
            listeners.add(watch);
            manager.setTransactionExecutionListeners(listeners);
        }
        return true;
    }

    /**
     * Whether the transaction that this manager would join on this thread has been committed or rolled back.
     *
     * @param watched what {@link #watch} said of the manager
     */
    boolean hasEnded(TransactionManager manager, boolean watched) {
        Open top = current();
        // No listener hears of a rollback that a callback before the commit caused, but Spring's flags show it.
        boolean completing = isActualTransactionActive() && !isSynchronizationActive();
        if (top == null) {
            return completing;
        }
        if (completing && top.hasTheThread()) {
            top.phase = Phase.ENDED;
        }
        for (Open open = top; open != null; open = open.outer) {
            if (open.manager == manager) {
                return open.hasEnded();
            }
        }
        // None of its own is known. It would join that of another manager of the same database, unless it has begun
        // one since without telling.
        return completing || (top.hasEnded() && (watched || !isSynchronizationActive() || top.hasTheThread()));
    }

    /** A manager of a parent context outlives this application. */
    @Override
    public synchronized void close() {
        watches.forEach((manager, watch) -> {
            List<TransactionExecutionListener> listeners = new ArrayList<>(manager.getTransactionExecutionListeners());
            listeners.remove(watch);
            manager.setTransactionExecutionListeners(listeners);
        });
        watches.clear();
    }

    /** Skips those whose end no listener was told of. */
    private @Nullable Open current() {
        Open open = innermost.get();
        while (open != null && open.execution.isCompleted()) {
            open = open.outer;
        }
        return open;
    }

    private enum Phase {
        RUNNING,
        COMMITTING,
        ENDED
    }

    /** A transaction whose resources are still bound to the thread, or suspended. */
    private static final class Open {

        private final TransactionManager manager;
        private final TransactionExecution execution;
        private final @Nullable Open outer;
        private Phase phase = Phase.RUNNING;

        Open(TransactionManager manager, TransactionExecution execution, @Nullable Open outer) {
            this.manager = manager;
            this.execution = execution;
            this.outer = outer;
        }

        /** Whether Spring's flags describe this transaction, and not a later one of a manager that takes no listeners. */
        boolean hasTheThread() {
            return execution instanceof DefaultTransactionStatus status
                    && status.isNewSynchronization()
                    && status.getTransactionName().equals(Objects.requireNonNullElse(getCurrentTransactionName(), ""));
        }

        boolean hasEnded() {
            if (phase == Phase.COMMITTING && !isInsideCommit()) {
                phase = Phase.ENDED;
            }
            return phase == Phase.ENDED;
        }

        /**
         * JPA flushes inside the commit, and what its entity listeners call still belongs to the transaction. A callback
         * could mark the commit's end, but every transaction would pay for it; this costs only such calls.
         */
        private static boolean isInsideCommit() {
            return StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE)
                    .walk(frames -> frames.takeWhile(
                                    frame -> frame.getDeclaringClass() != TransactionSynchronizationUtils.class)
                            .anyMatch(frame -> TransactionManager.class.isAssignableFrom(frame.getDeclaringClass())
                                    && frame.getMethodName().equals("doCommit")));
        }
    }

    private final class Watch implements TransactionExecutionListener {

        private final TransactionManager manager;

        Watch(TransactionManager manager) {
            this.manager = manager;
        }

        @Override
        public void afterBegin(TransactionExecution execution, @Nullable Throwable failure) {
            if (failure == null && execution.isNewTransaction()) {
                innermost.set(new Open(manager, execution, current()));
            }
        }

        @Override
        public void beforeCommit(TransactionExecution execution) {
            enter(execution, Phase.COMMITTING);
        }

        @Override
        public void beforeRollback(TransactionExecution execution) {
            enter(execution, Phase.ENDED);
        }

        @Override
        public void afterCommit(TransactionExecution execution, @Nullable Throwable failure) {
            Open open = current();
            if (open != null && open.execution == execution) {
                innermost.set(open.outer);
            }
        }

        @Override
        public void afterRollback(TransactionExecution execution, @Nullable Throwable failure) {
            afterCommit(execution, failure);
        }

        private void enter(TransactionExecution execution, Phase phase) {
            Open open = current();
            if (open != null && open.execution == execution) {
                open.phase = phase;
            }
        }
    }
}
