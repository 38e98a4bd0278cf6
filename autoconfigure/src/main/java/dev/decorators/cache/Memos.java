package dev.decorators.cache;

import dev.decorators.toolkit.Supertypes;
import dev.decorators.toolkit.Targets;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.KotlinDetector;
import org.springframework.core.Ordered;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Makes {@link Memoized} methods forget. Inject it.
 *
 * <pre>{@code
 * memos.evict(rates, "rate", EUR, USD);
 * }</pre>
 *
 * <p>A computation that is under way still answers its callers, but is not remembered. Inside a transaction, results
 * are forgotten at once and again when it ends, since others read the old rows until then.
 */
public final class Memos {

    private static final String REPOSITORY = "org.springframework.data.repository.Repository";

    private final Set<Memo> memos = Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

    /** Only a test without a Spring context needs to make one, to pass to {@code TestDecorators}. */
    public Memos() {}

    /** Forgets everything. */
    public void evictAll() {
        forget(memo -> true, null);
    }

    /** Forgets what all methods of one object returned. Pass any reference to the bean, or {@code this}. */
    public void evict(Object bean) {
        List<Object> layers = Targets.layersOf(bean);
        forget(memo -> belongsTo(memo, layers), null);
    }

    /**
     * Forgets what a method returned for the given arguments or, with none given, for all.
     *
     * @throws IllegalArgumentException if the object has no method of that name that takes such arguments
     */
    public void evict(Object bean, String method, @Nullable Object... arguments) {
        List<Object> layers = Targets.layersOf(bean);
        Object target = layers.get(layers.size() - 1);
        List<@Nullable Object> given = Arrays.asList(arguments == null ? new Object[1] : arguments);
        if (layers.stream()
                .flatMap(layer -> Arrays.stream(ReflectionUtils.getAllDeclaredMethods(layer.getClass())))
                .noneMatch(declared -> declared.getName().equals(method) && takes(declared, given))) {
            throw new IllegalArgumentException(
                    nameOf(bean, target) + " has no method '" + method
                            + "' for these arguments. Check the name, and that each has its parameter's exact type (1L for a long).");
        }
        Object key = given.isEmpty() ? null : Snapshot.of(given, target);
        forget(
                memo -> memo.method().equals(method) && belongsTo(memo, layers),
                // Arguments that cannot be copied now may have been before.
                key instanceof Snapshot.Impossible ? null : key);
    }

    void add(Memo memo) {
        memos.add(memo);
    }

    private void forget(Predicate<Memo> which, @Nullable Object key) {
        Eviction eviction = new Eviction(() -> matching(which).forEach(memo -> memo.forget(key)));
        eviction.action().run();
        if (TransactionSynchronizationManager.isSynchronizationActive()) {
            TransactionSynchronizationManager.registerSynchronization(eviction);
            matching(which).forEach(memo -> memo.outdateForCaller(key));
        }
    }

    private static boolean belongsTo(Memo memo, List<Object> layers) {
        Object owner = memo.owner();
        return owner != null && layers.stream().anyMatch(layer -> layer == owner || isFragmentOf(layer, owner, memo));
    }

    /** A repository hands the calls of a custom method to a bean of its own, which is not behind it. */
    private static boolean isFragmentOf(Object repository, Object owner, Memo memo) {
        return Supertypes.includes(repository.getClass(), REPOSITORY)
                && !Supertypes.includes(owner.getClass(), REPOSITORY)
                && ClassUtils.getAllInterfacesAsSet(owner).stream()
                        .anyMatch(fragment -> fragment.isInstance(repository)
                                && ClassUtils.hasAtLeastOneMethodWithName(fragment, memo.method()));
    }

    private static String nameOf(Object bean, Object target) {
        Class<?>[] interfaces = bean.getClass().getInterfaces();
        boolean byInterface = interfaces.length > 0
                && (Supertypes.includes(interfaces[0], REPOSITORY) || Proxy.isProxyClass(target.getClass()));
        return (byInterface ? interfaces[0] : ClassUtils.getUserClass(target)).getSimpleName();
    }

    /** An argument of another type would make another key, and nothing would be evicted. */
    private static boolean takes(Method method, List<@Nullable Object> given) {
        int count = method.getParameterCount() - (KotlinDetector.isSuspendingFunction(method) ? 1 : 0);
        return given.isEmpty()
                || (count == given.size()
                        && IntStream.range(0, count)
                                .allMatch(index -> ClassUtils.isAssignableValue(
                                        method.getParameterTypes()[index], given.get(index))));
    }

    private List<Memo> matching(Predicate<Memo> which) {
        synchronized (memos) {
            return memos.stream().filter(which).toList();
        }
    }

    /** Runs before whatever else follows the commit, and also when it is not known whether there was one. */
    private record Eviction(Runnable action) implements TransactionSynchronization {

        @Override
        public int getOrder() {
            return Ordered.HIGHEST_PRECEDENCE;
        }

        @Override
        public void afterCommit() {
            action.run();
        }

        @Override
        public void afterCompletion(int status) {
            action.run();
        }
    }
}
