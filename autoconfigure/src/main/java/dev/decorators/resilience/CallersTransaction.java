package dev.decorators.resilience;

import dev.decorators.Outcome;
import java.util.Map;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.transaction.NoTransactionException;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.interceptor.TransactionAspectSupport;
import org.springframework.transaction.reactive.TransactionContext;
import org.springframework.transaction.support.AbstractPlatformTransactionManager;
import org.springframework.transaction.support.AbstractTransactionStatus;
import org.springframework.transaction.support.DefaultTransactionDefinition;
import org.springframework.transaction.support.ResourceHolderSupport;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** Tells whether the caller's transaction can only roll back. Spring keeps that mark in three places. */
record CallersTransaction(ConfigurableListableBeanFactory beans) {

    private static final TransactionDefinition JOIN =
            new DefaultTransactionDefinition(TransactionDefinition.PROPAGATION_MANDATORY);

    boolean isDoomed(Outcome.Attempt attempt) {
        if (attempt.context(TransactionContext.class) instanceof TransactionContext reactive
                && reactive.getSynchronizations() != null
                && isMarkedOnResource(reactive.getResources())) {
            return true;
        }
        // Without synchronization, the transaction has ended and the caller is one of its listeners.
        return TransactionSynchronizationManager.isActualTransactionActive()
                && TransactionSynchronizationManager.isSynchronizationActive()
                && (isMarkedOnResource(TransactionSynchronizationManager.getResourceMap())
                        || isMarkedByCaller()
                        || isMarkedInManager());
    }

    private static boolean isMarkedOnResource(Map<Object, Object> resources) {
        return resources.values().stream()
                .anyMatch(resource -> resource instanceof ResourceHolderSupport holder && holder.isRollbackOnly());
    }

    private static boolean isMarkedByCaller() {
        try {
            return TransactionAspectSupport.currentTransactionStatus() instanceof AbstractTransactionStatus status
                    && status.isLocalRollbackOnly();
        } catch (NoTransactionException begunByHand) {
            return false;
        }
    }

    /** JPA and JTA mark their own transactions, which only the manager sees. */
    private boolean isMarkedInManager() {
        return beans.getBeanProvider(AbstractPlatformTransactionManager.class, false).stream()
                .anyMatch(CallersTransaction::isMarkedIn);
    }

    /** Joining a transaction whose synchronization is active changes nothing, so there is nothing to complete. */
    private static boolean isMarkedIn(AbstractPlatformTransactionManager manager) {
        try {
            return manager.getTransaction(JOIN).isRollbackOnly();
        } catch (RuntimeException notThisManagers) {
            return false;
        }
    }
}
