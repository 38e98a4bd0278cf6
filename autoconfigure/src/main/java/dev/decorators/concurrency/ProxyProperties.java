package dev.decorators.concurrency;

import dev.decorators.toolkit.LazyState;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.expression.AccessException;
import org.springframework.expression.EvaluationContext;
import org.springframework.expression.PropertyAccessor;
import org.springframework.expression.TypedValue;
import org.springframework.expression.spel.support.DataBindingPropertyAccessor;

/**
 * Reads properties for a key, through Hibernate's proxies. A proxy's own fields are empty, and even the getter of its
 * id may load it.
 */
final class ProxyProperties implements PropertyAccessor {

    private final PropertyAccessor plain = DataBindingPropertyAccessor.forReadOnlyAccess();

    @Override
    public Class<?> @Nullable [] getSpecificTargetClasses() {
        return null;
    }

    @Override
    public boolean canRead(EvaluationContext context, @Nullable Object target, String name) throws AccessException {
        return target != null
                && (isIdOfUnloaded(target, name) || plain.canRead(context, LazyState.unproxied(target), name));
    }

    @Override
    public TypedValue read(EvaluationContext context, @Nullable Object target, String name) throws AccessException {
        Object holder = Objects.requireNonNull(target);
        return isIdOfUnloaded(holder, name)
                ? new TypedValue(LazyState.idOf(holder))
                : plain.read(context, LazyState.unproxied(holder), name);
    }

    @Override
    public boolean canWrite(EvaluationContext context, @Nullable Object target, String name) {
        return false;
    }

    @Override
    public void write(EvaluationContext context, @Nullable Object target, String name, @Nullable Object value)
            throws AccessException {
        throw new AccessException("The key of @Locked only reads");
    }

    private static boolean isIdOfUnloaded(Object target, String name) {
        return name.equals(LazyState.idAttributeOf(target.getClass())) && LazyState.isUnloaded(target);
    }
}
