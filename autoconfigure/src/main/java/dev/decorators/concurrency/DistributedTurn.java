package dev.decorators.concurrency;

import dev.decorators.Call;
import dev.decorators.Invoker;
import org.jspecify.annotations.Nullable;

/** Waits for a call's locks in the registry, runs the method, and lets go. */
record DistributedTurn(Leases leases, LockNames names, Turn turn, Invoker next) implements Invoker {

    @Override
    public @Nullable Object invoke(Call call) throws Throwable {
        LockNames.OfCall wanted = names.of(call);
        return holding(wanted, 0, System.nanoTime(), call);
    }

    /** The loss of a lock never hides the method's own exception, but is attached to it. */
    private @Nullable Object holding(LockNames.OfCall wanted, int index, long start, Call call) throws Throwable {
        if (index == wanted.names().size()) {
            return next.invoke(call);
        }
        String name = wanted.names().get(index);
        if (leases.isHeldByThisThread(name)) {
            return holding(wanted, index + 1, start, call);
        }
        long waited = index == 0 ? 0 : System.nanoTime() - start;
        Leases.Lease lease;
        try {
            lease = leases.take(name, lock -> turn.await(lock, waited), wanted);
        } catch (RuntimeException failure) {
            throw wanted.withoutSecret(failure);
        }
        try (Held held = () -> release(lease, wanted)) {
            return holding(wanted, index + 1, start, call);
        }
    }

    private static void release(Leases.Lease lease, LockNames.OfCall wanted) {
        try {
            lease.release();
        } catch (RuntimeException failure) {
            throw wanted.withoutSecret(failure);
        }
    }

    private interface Held extends AutoCloseable {
        @Override
        void close();
    }
}
