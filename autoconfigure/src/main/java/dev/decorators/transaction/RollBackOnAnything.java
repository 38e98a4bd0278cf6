package dev.decorators.transaction;

import dev.decorators.DecoratedMethod;
import java.util.Arrays;
import org.springframework.transaction.interceptor.DefaultTransactionAttribute;
import org.springframework.util.ClassUtils;

/** The attributes of one {@link Transacted} method, in Spring's terms. */
final class RollBackOnAnything extends DefaultTransactionAttribute {

    private static final long serialVersionUID = 1L;

    private final Class<? extends Throwable>[] tolerated;

    RollBackOnAnything(Transacted annotation, DecoratedMethod method) {
        this.tolerated = annotation.noRollbackFor();
        setPropagationBehavior(annotation.propagation().value());
        setIsolationLevel(annotation.isolation().value());
        setReadOnly(annotation.readOnly());
        setTimeout(annotation.timeout());
        String name = ClassUtils.getQualifiedMethodName(method.method(), method.type());
        setName(name);
        setDescriptor(name);
    }

    @Override
    public boolean rollbackOn(Throwable failure) {
        return Arrays.stream(tolerated).noneMatch(type -> type.isInstance(failure));
    }
}
