package dev.decorators.cache;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.core.KotlinDetector;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Makes {@link Memoized} methods forget. Inject it.
 *
 * <pre>{@code
 * memos.evict(rates, "rate", EUR, USD);
 * }</pre>
 *
 * <p>A computation that is under way still answers its callers, but is not remembered.
 */
public final class Memos {

    private final Set<Memo> memos = Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

    /** Only a test without a Spring context needs to make one, to pass to {@code TestDecorators}. */
    public Memos() {}

    /** Forgets everything. */
    public void evictAll() {
        snapshot().forEach(Memo::forgetAll);
    }

    /** Forgets what all methods of one object returned. Pass the bean, or from inside it, {@code this}. */
    public void evict(Object bean) {
        Object target = targetOf(bean);
        snapshot().stream().filter(memo -> memo.belongsTo(target)).forEach(Memo::forgetAll);
    }

    /**
     * Forgets what a method returned for the given arguments or, with none given, for all.
     *
     * @throws IllegalArgumentException if the object has no method of that name that takes such arguments
     */
    public void evict(Object bean, String method, @Nullable Object... arguments) {
        Object target = targetOf(bean);
        List<@Nullable Object> given = Arrays.asList(arguments == null ? new Object[1] : arguments);
        if (Arrays.stream(ReflectionUtils.getAllDeclaredMethods(target.getClass()))
                .noneMatch(declared -> declared.getName().equals(method) && takes(declared, given))) {
            throw new IllegalArgumentException(
                    target.getClass().getSimpleName() + " has no method '" + method
                            + "' for these arguments. Check the name, and that each has its parameter's exact type (1L for a long).");
        }
        for (Memo memo : snapshot()) {
            if (memo.belongsTo(target) && memo.method().equals(method)) {
                if (given.isEmpty()) {
                    memo.forgetAll();
                } else {
                    memo.forget(given);
                }
            }
        }
    }

    void add(Memo memo) {
        memos.add(memo);
    }

    static Object targetOf(Object bean) {
        Object inner = AopProxyUtils.getSingletonTarget(bean);
        return inner == null ? bean : targetOf(inner);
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

    private List<Memo> snapshot() {
        synchronized (memos) {
            return List.copyOf(memos);
        }
    }
}
