package dev.decorators.transaction;

import dev.decorators.Call;
import dev.decorators.DecoratedMethod;
import dev.decorators.Invoker;
import java.lang.reflect.Method;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.TransactionManager;
import org.springframework.transaction.interceptor.TransactionAspectSupport;
import org.springframework.transaction.interceptor.TransactionAttribute;

/** Drives Spring's transaction machinery for one method, whose manager and attributes are fixed. */
final class Transaction extends TransactionAspectSupport implements Invoker {

    private final TransactionAttribute attribute;
    private final Method method;
    private final Class<?> type;
    private final Invoker next;

    Transaction(TransactionManager manager, TransactionAttribute attribute, DecoratedMethod method, Invoker next) {
        this.attribute = attribute;
        this.method = method.method();
        this.type = method.type();
        this.next = next;
        setTransactionManager(manager);
        setTransactionAttributeSource((anyMethod, anyType) -> attribute);
    }

    @Override
    public @Nullable Object invoke(Call call) throws Throwable {
        Attempt attempt = new Attempt(call);
        try {
            Object result = invokeWithinTransaction(method, type, attempt);
            return result == attempt ? attempt.future : result;
        } catch (Throwable thrown) {
            throw attempt.failure == null || attempt.failure == thrown ? thrown : both(attempt.failure, thrown);
        }
    }

    /** A failed rollback leaves nothing stored, as the method's exception says. A failed commit is the bigger news. */
    private Throwable both(Throwable ofMethod, Throwable ofTransaction) {
        boolean rolledBack = attribute.rollbackOn(ofMethod);
        Throwable first = rolledBack ? ofMethod : ofTransaction;
        first.addSuppressed(rolledBack ? ofTransaction : ofMethod);
        return first;
    }

    private final class Attempt implements InvocationCallback {

        private final Call call;
        private @Nullable Throwable failure;
        private @Nullable Object future;

        Attempt(Call call) {
            this.call = call;
        }

        /** Hides a future from Spring, which leaves the transaction open if it meets a cancelled or minimal one. */
        @Override
        public @Nullable Object proceedWithInvocation() throws Throwable {
            Object result;
            try {
                result = next.invoke(call);
            } catch (Throwable thrown) {
                failure = thrown;
                throw thrown;
            }
            Object handle = result instanceof CompletionStage<?> stage ? stage.toCompletableFuture() : result;
            if (!(handle instanceof Future<?> returned)) {
                return result;
            }
            if (hasFailed(returned)) {
                currentTransactionStatus().setRollbackOnly();
            }
            future = result;
            return this;
        }

        private boolean hasFailed(Future<?> returned) {
            try {
                if (returned.isDone()) {
                    returned.get();
                }
                return false;
            } catch (ExecutionException thrown) {
                return attribute.rollbackOn(Objects.requireNonNullElse(thrown.getCause(), thrown));
            } catch (CancellationException cancelled) {
                return attribute.rollbackOn(cancelled);
            } catch (InterruptedException interrupted) {
                Thread.currentThread().interrupt();
                return false;
            }
        }
    }
}
