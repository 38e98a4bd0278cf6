package dev.decorators.engine;

import dev.decorators.Call;
import dev.decorators.outcome.Resumable;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** A call on its way through a chain, or through a part of one. Each way into a chain supplies the way out. */
public abstract class MethodCall implements Call, Resumable {

    protected abstract MethodChain chain();

    /** As the JVM sees them, a continuation included. Never written to. */
    protected abstract @Nullable Object[] values();

    /** Whether the call leaves the chain before the use at this place, to meet other advice first. */
    protected boolean endsAt(int place) {
        return false;
    }

    /** Runs whatever comes after the decorators. May be called any number of times, from any thread. */
    protected abstract @Nullable Object proceed() throws Throwable;

    protected abstract MethodCall withValues(@Nullable Object[] others);

    protected abstract DecoratedObject object();

    @Override
    public final List<@Nullable Object> arguments() {
        List<@Nullable Object> all = Arrays.asList(values());
        return Collections.unmodifiableList(chain().isSuspending() ? all.subList(0, all.size() - 1) : all);
    }

    @Override
    public final Call withArguments(@Nullable Object... arguments) {
        // withArguments(null) arrives as a null array.
        Object[] given = arguments == null ? new Object[1] : arguments;
        String name = chain().stack().name();
        if (given.length != count()) {
            throw new IllegalArgumentException(
                    name + " takes " + count() + " argument(s), but withArguments was given " + given.length);
        }
        Class<?>[] types = chain().stack().method().getParameterTypes();
        Object[] others = values().clone();
        for (int index = 0; index < given.length; index++) {
            if (!fits(types[index], given[index])) {
                throw new IllegalArgumentException("Argument " + index + " of " + name + " must be of type "
                        + types[index].getSimpleName() + ", but withArguments was given "
                        + (given[index] == null
                                ? "null"
                                : given[index].getClass().getSimpleName()));
            }
            others[index] = given[index];
        }
        return withValues(others);
    }

    @Override
    public final <T> T instanceState(Object key, Supplier<T> initial) {
        return object().state(target(), key, initial);
    }

    @Override
    public final @Nullable Object continuation() {
        return chain().isSuspending() ? values()[count()] : null;
    }

    @Override
    public final Call withContinuation(Object continuation) {
        Object[] others = values().clone();
        others[count()] = continuation;
        return withValues(others);
    }

    @Override
    public final String toString() {
        return "Call of " + chain().stack().name();
    }

    private int count() {
        return chain().stack().method().getParameterCount() - (chain().isSuspending() ? 1 : 0);
    }

    private static boolean fits(Class<?> type, @Nullable Object value) {
        return ClassUtils.isAssignableValue(type, value)
                || (value instanceof Integer && (type == long.class || type == double.class));
    }
}
