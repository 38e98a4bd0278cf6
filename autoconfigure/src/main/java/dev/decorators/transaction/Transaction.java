package dev.decorators.transaction;

import dev.decorators.Call;
import dev.decorators.Invoker;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Method;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.interceptor.TransactionAspectSupport;
import org.springframework.transaction.interceptor.TransactionInterceptor;
import org.springframework.transaction.support.CallbackPreferringPlatformTransactionManager;

/** Takes the calls of one method through Spring's own interceptor, whose manager and attributes are fixed. */
record Transaction(TransactionInterceptor interceptor, RollBackOnAnything attribute, Invoker next) implements Invoker {

    @Override
    public @Nullable Object invoke(Call call) throws Throwable {
        Attempt attempt = new Attempt(call);
        try {
            Object result = interceptor.invoke(attempt);
            return attempt.future != null ? attempt.future : result;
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

    /** What Spring sees in place of a future: it leaves the transaction open if it meets a cancelled or minimal one. */
    private @Nullable Object standInFor(Future<?> future) {
        Throwable failure = failureOf(future);
        if (failure == null || !attribute.rollbackOn(failure)) {
            return null;
        }
        if (interceptor.getTransactionManager() instanceof CallbackPreferringPlatformTransactionManager) {
            // With such a manager, Spring does not look at futures.
            TransactionAspectSupport.currentTransactionStatus().setRollbackOnly();
        }
        return CompletableFuture.failedFuture(new CompletionException(failure));
    }

    /** A stage may decline to be a future, and then has no outcome to look at. */
    private static @Nullable Object handleOf(@Nullable Object result) {
        try {
            return result instanceof CompletionStage<?> stage ? stage.toCompletableFuture() : result;
        } catch (UnsupportedOperationException declined) {
            return result;
        }
    }

    private static @Nullable Throwable failureOf(Future<?> future) {
        try {
            if (future.isDone()) {
                future.get();
            }
            return null;
        } catch (ExecutionException thrown) {
            return Objects.requireNonNullElse(thrown.getCause(), thrown);
        } catch (CancellationException cancelled) {
            return cancelled;
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            return null;
        }
    }

    /** One call. It is also the source of the event that Spring publishes on a rollback. */
    private final class Attempt implements MethodInvocation {

        private final Call call;
        private @Nullable Throwable failure;
        private @Nullable Object future;

        Attempt(Call call) {
            this.call = call;
        }

        @Override
        public @Nullable Object proceed() throws Throwable {
            Object result;
            try {
                result = next.invoke(call);
            } catch (Throwable thrown) {
                failure = thrown;
                throw thrown;
            }
            if (!(handleOf(result) instanceof Future<?> returned)) {
                return result;
            }
            future = result;
            return standInFor(returned);
        }

        @Override
        public Method getMethod() {
            return attribute.method();
        }

        @Override
        public @Nullable Object[] getArguments() {
            return call.arguments().toArray();
        }

        @Override
        public Object getThis() {
            return call.target();
        }

        @Override
        public AccessibleObject getStaticPart() {
            return getMethod();
        }
    }
}
