package dev.decorators.transaction;

import java.lang.reflect.Method;
import java.util.List;
import org.springframework.dao.DataAccessException;
import org.springframework.transaction.IllegalTransactionStateException;
import org.springframework.transaction.interceptor.DefaultTransactionAttribute;
import org.springframework.transaction.interceptor.DelegatingTransactionAttribute;
import org.springframework.transaction.interceptor.TransactionAttribute;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringValueResolver;

/** The attributes of one {@link Transacted} method, in Spring's terms. */
final class RollBackOnAnything extends DefaultTransactionAttribute {

    private static final long serialVersionUID = 1L;

    private final Class<? extends Throwable>[] tolerated;
    private final transient Method method;
    private final boolean declaredNearest;
    private final boolean onRepository;

    RollBackOnAnything(Transacted annotation, Class<?> type, Method method, StringValueResolver expressions) {
        this.tolerated = annotation.noRollbackFor();
        this.method = method;
        this.declaredNearest = new Precedence(type, method).oursIsNearer();
        this.onRepository = Repositories.isRepository(type);
        setPropagationBehavior(annotation.propagation().value());
        setIsolationLevel(annotation.isolation().value());
        setReadOnly(annotation.readOnly());
        setTimeout(annotation.timeout());
        setQualifier(annotation.value());
        setLabels(List.of(annotation.label()));
        String name = ClassUtils.getQualifiedMethodName(method, type);
        setName(name);
        setDescriptor(name);
        resolveAttributeStrings(expressions);
    }

    Method method() {
        return method;
    }

    /** Whether these attributes replace those that Spring has for the method. */
    boolean isDeclaredNearest() {
        return declaredNearest;
    }

    List<Class<? extends Throwable>> tolerated() {
        return List.of(tolerated);
    }

    /** A repository translates exceptions on their way out, and its own rules see them before that. */
    @Override
    public boolean rollbackOn(Throwable failure) {
        Throwable original = onRepository && failure instanceof DataAccessException ? failure.getCause() : null;
        return tolerated().stream().noneMatch(type -> type.isInstance(failure) || type.isInstance(original));
    }

    /** Attributes that put the current transaction aside, and then do what these do where there is none. */
    TransactionAttribute withoutJoining() {
        int propagation = switch (getPropagationBehavior()) {
            case PROPAGATION_MANDATORY ->
                throw new IllegalTransactionStateException(getName()
                        + " has propagation MANDATORY, but its caller's transaction has already ended."
                        + " Call it before the commit, or from a method with a transaction of its own.");
            case PROPAGATION_SUPPORTS, PROPAGATION_NOT_SUPPORTED, PROPAGATION_NEVER -> PROPAGATION_NOT_SUPPORTED;
            default -> PROPAGATION_REQUIRES_NEW;
        };
        return new DelegatingTransactionAttribute(this) {
            private static final long serialVersionUID = 1L;

            @Override
            public int getPropagationBehavior() {
                return propagation;
            }
        };
    }
}
