package dev.decorators.concurrency;

import dev.decorators.Call;
import dev.decorators.CannotDecorateException;
import dev.decorators.DecoratedMethod;
import dev.decorators.Decorator;
import dev.decorators.Invoker;
import dev.decorators.Outcome;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.Lock;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.integration.support.locks.LockRegistry;
import org.springframework.scheduling.annotation.Async;
import org.springframework.util.ClassUtils;

final class LockedDecorator implements Decorator<Locked> {

    private final ConfigurableListableBeanFactory beans;
    private final Map<String, Locks> named = new ConcurrentHashMap<>();

    LockedDecorator(ConfigurableListableBeanFactory beans) {
        this.beans = beans;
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
        if (annotation.distributed()) {
            Function<String, Lock> registry = registry();
            String name = annotation.value().isEmpty() ? method.type().getName() : annotation.value();
            return call -> turn.take(registry.apply(key == null ? name : name + ":" + key.textOf(call)), call);
        }
        Locks shared =
                annotation.value().isEmpty() ? null : named.computeIfAbsent(annotation.value(), name -> new Locks());
        Function<Call, Locks> locks = shared != null ? call -> shared : call -> call.instanceState(this, Locks::new);
        return key == null
                ? call -> turn.take(locks.apply(call).whole(), call)
                : call -> locks.apply(call).withLockFor(key.valueOf(call), turn, call);
    }

    /** An {@code @Async} method does its work before it returns, and the future is only how the result gets back. */
    private static void requireWorkInsideCall(DecoratedMethod method) {
        Outcome.Kind kind = method.outcome().kind();
        boolean async = AnnotatedElementUtils.hasAnnotation(method.method(), Async.class)
                || AnnotatedElementUtils.hasAnnotation(method.type(), Async.class);
        if (kind.isReactive() || (kind == Outcome.Kind.FUTURE && !async)) {
            throw new CannotDecorateException(
                    "a lock belongs to a thread, and this method's work goes on after it has returned",
                    "Put @Locked on the blocking method that does the work.");
        }
    }

    private Function<String, Lock> registry() {
        boolean present = ClassUtils.isPresent(
                "org.springframework.integration.support.locks.LockRegistry", beans.getBeanClassLoader());
        Function<String, Lock> registry = present ? Integration.registryIn(beans) : null;
        if (registry == null) {
            throw new CannotDecorateException(
                    "distributed = true needs one LockRegistry bean, and there is none, or several and none primary",
                    "Add spring-integration-jdbc or spring-integration-redis, and declare a LockRegistry bean.");
        }
        return registry;
    }

    /** Apart, because Spring Integration is optional. */
    private static final class Integration {

        @SuppressWarnings("rawtypes")
        static @Nullable Function<String, Lock> registryIn(BeanFactory beans) {
            LockRegistry registry = beans.getBeanProvider(LockRegistry.class).getIfUnique();
            return registry == null ? null : registry::obtain;
        }
    }
}
