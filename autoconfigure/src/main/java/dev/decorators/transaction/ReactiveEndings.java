package dev.decorators.transaction;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.core.Ordered;
import org.springframework.transaction.ReactiveTransaction;
import org.springframework.transaction.ReactiveTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.TransactionManager;
import org.springframework.transaction.reactive.TransactionContext;
import org.springframework.transaction.reactive.TransactionContextManager;
import org.springframework.transaction.reactive.TransactionSynchronization;
import reactor.core.publisher.Mono;

/**
 * What {@link Endings} is to a thread, for a subscriber's context. That is known only at subscription, so this stands
 * between Spring's interceptor and the manager.
 */
record ReactiveEndings(ReactiveTransactionManager manager, RollBackOnAnything attribute)
        implements ReactiveTransactionManager {

    /** Returns the plain type, so that an application without Reactor never loads this class. */
    static TransactionManager around(ReactiveTransactionManager manager, RollBackOnAnything attribute) {
        return new ReactiveEndings(manager, attribute);
    }

    @Override
    public Mono<ReactiveTransaction> getReactiveTransaction(@Nullable TransactionDefinition definition) {
        return TransactionContextManager.currentContext()
                .flatMap(context -> manager.getReactiveTransaction(
                                hasEnded(context) ? attribute.withoutJoining() : definition)
                        .doOnNext(transaction -> {
                            Set<TransactionSynchronization> callbacks = context.getSynchronizations();
                            if (transaction.isNewTransaction() && callbacks != null) {
                                callbacks.add(new Commit(manager));
                            }
                        }));
    }

    @Override
    public Mono<Void> commit(ReactiveTransaction transaction) {
        return manager.commit(transaction);
    }

    @Override
    public Mono<Void> rollback(ReactiveTransaction transaction) {
        return manager.rollback(transaction);
    }

    /** Spring drops the callbacks before it runs those for a completion, and the connection only after them. */
    private boolean hasEnded(TransactionContext context) {
        Set<TransactionSynchronization> callbacks = context.getSynchronizations();
        if (callbacks == null) {
            return !context.getResources().isEmpty();
        }
        return callbacks.stream()
                .anyMatch(callback -> callback instanceof Commit commit && commit.manager == manager && commit.done);
    }

    /** Hears of the commit before the application's callbacks do. */
    private static final class Commit implements TransactionSynchronization, Ordered {

        private final ReactiveTransactionManager manager;
        private volatile boolean done;

        Commit(ReactiveTransactionManager manager) {
            this.manager = manager;
        }

        @Override
        public Mono<Void> afterCommit() {
            done = true;
            return Mono.empty();
        }

        @Override
        public int getOrder() {
            return HIGHEST_PRECEDENCE;
        }
    }
}
