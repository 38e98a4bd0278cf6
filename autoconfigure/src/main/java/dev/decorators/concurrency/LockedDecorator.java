package dev.decorators.concurrency;

import dev.decorators.Advice;
import dev.decorators.Call;
import dev.decorators.CannotDecorateException;
import dev.decorators.DecoratedMethod;
import dev.decorators.Decorator;
import dev.decorators.Invoker;
import dev.decorators.Outcome;
import dev.decorators.SelfCall;
import dev.decorators.rendering.Renderer;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.env.Environment;
import org.springframework.scheduling.annotation.Async;
import org.springframework.util.ClassUtils;

final class LockedDecorator implements Decorator<Locked> {

    private final ConfigurableListableBeanFactory beans;
    private final Renderer renderer;
    private final Map<String, Locks> named = new ConcurrentHashMap<>();
    private final Map<KeyAt, LockKey> keys = new ConcurrentHashMap<>();
    private final AtomicReference<@Nullable Leases> leases = new AtomicReference<>();

    LockedDecorator(ConfigurableListableBeanFactory beans, Environment environment) {
        this.beans = beans;
        this.renderer = Renderer.of(environment);
    }

    @Override
    public Invoker decorate(Locked annotation, DecoratedMethod method, Invoker next) {
        requireWorkInsideCall(method);
        if (method.outerDecorators().contains("transacted")) {
            method.reportMisuse(
                    "is inside @Transacted, so the lock is released before the commit and the next caller reads old data",
                    "Write @Locked above @Transacted, in the same place.");
        }
        Turn turn = new Turn(method.name(), annotation.timeout(), next);
        LockKey key = annotation.key().isEmpty() ? null : new LockKey(annotation.key(), method);
        if (key != null) {
            keys.put(new KeyAt(method.type(), method.method(), annotation.key()), key);
        }
        if (annotation.distributed()) {
            String name = annotation.value().isEmpty() ? method.type().getName() : annotation.value();
            LockNames names = new LockNames(name, key, method, renderer.forMethod(method));
            return new DistributedTurn(leasesFor(method), names, turn, next);
        }
        Locks shared =
                annotation.value().isEmpty() ? null : named.computeIfAbsent(annotation.value(), name -> new Locks());
        Function<Call, Locks> locks = shared != null ? call -> shared : call -> call.instanceState(this, Locks::new);
        return key == null
                ? call -> turn.take(locks.apply(call).whole(), call)
                : call -> locks.apply(call).withLockFor(key.valueOf(call), turn, call);
    }

    /** Only the very same lock is held already, and only on the caller's thread. */
    @Override
    public boolean isMadeUpFor(Locked annotation, DecoratedMethod method, SelfCall call) {
        return !call.isOnAnotherThread()
                && call.decorators(Locked.class).stream()
                        .anyMatch(held -> held.value().equals(annotation.value())
                                && held.distributed() == annotation.distributed()
                                && hasSameKey(annotation, method, held, call));
    }

    private boolean hasSameKey(Locked skipped, DecoratedMethod method, Locked held, SelfCall call) {
        if (skipped.key().isEmpty() || held.key().isEmpty()) {
            return skipped.key().equals(held.key());
        }
        LockKey needed = keys.get(new KeyAt(method.type(), method.method(), skipped.key()));
        LockKey taken = keys.get(new KeyAt(method.type(), call.caller(), held.key()));
        return needed != null && taken != null && needed.isSameAs(taken, call::originOf);
    }

    /**
     * An {@code @Async} method does its work before it returns, and the future is only how the result gets back. That
     * holds too where the annotation is not in force, as in a test.
     */
    private static void requireWorkInsideCall(DecoratedMethod method) {
        Outcome.Kind kind = method.outcome().kind();
        boolean async = method.outerAdvice().stream().anyMatch(advice -> advice.kind() == Advice.Kind.ASYNC)
                || AnnotatedElementUtils.hasAnnotation(method.method(), Async.class)
                || AnnotatedElementUtils.hasAnnotation(method.type(), Async.class);
        if (kind.isReactive() || (kind == Outcome.Kind.FUTURE && !async)) {
            throw new CannotDecorateException(
                    "a lock belongs to a thread, and this method's work goes on after it has returned",
                    "Put @Locked on the blocking method that does the work.");
        }
    }

    private Leases leasesFor(DecoratedMethod method) {
        if (leases.get() == null && ClassUtils.isPresent(Leases.REGISTRY, beans.getBeanClassLoader())) {
            leases.compareAndSet(null, Leases.in(beans));
        }
        Leases found = leases.get();
        if (found == null) {
            throw new CannotDecorateException(
                    "distributed = true needs one LockRegistry bean, and there is none, or several and none primary",
                    "Add spring-integration-jdbc or spring-integration-redis, and declare a LockRegistry bean.");
        }
        found.reportIfLocal(method);
        return found;
    }

    private record KeyAt(Class<?> type, Method method, String source) {}
}
