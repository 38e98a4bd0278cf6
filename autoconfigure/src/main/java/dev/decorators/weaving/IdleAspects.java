package dev.decorators.weaving;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Field;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.DirectFieldAccessor;
import org.springframework.transaction.NoTransactionException;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.interceptor.TransactionAspectSupport;
import org.springframework.transaction.interceptor.TransactionAttributeSource;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.StringValueResolver;

/**
 * Keeps the aspects of {@code spring-aspects} from acting where the application has not switched them on.
 *
 * <p>Boot's JPA starter brings that jar, and an agent that was started for decorators weaves its aspects too. Left
 * alone, the one for transactions hides the proxy's transaction from {@code currentTransactionStatus()}, and the one
 * for {@code @Async} fails on a named executor. Excluding them in {@code aop.xml} would break {@code mode = ASPECTJ}.
 */
public final class IdleAspects {

    private static final List<String> TRANSACTIONS = List.of(
            "org.springframework.transaction.aspectj.AnnotationTransactionAspect",
            "org.springframework.transaction.aspectj.JtaAnnotationTransactionAspect");

    private static final String ASYNC = "org.springframework.scheduling.aspectj.AnnotationAsyncExecutionAspect";

    private IdleAspects() {}

    /** An aspect gets a bean factory when an application switches it on, and then acts as if this had not run. */
    public static void quieten(@Nullable ClassLoader loader) {
        if (!Weaver.isAgentRunning()) {
            return;
        }
        for (String name : TRANSACTIONS) {
            if (aspectOf(name, loader) instanceof TransactionAspectSupport aspect
                    && isIdle(aspect)
                    && aspect.getTransactionManager() == null) {
                quieten(aspect);
            }
        }
        Object async = aspectOf(ASYNC, loader);
        if (async != null && isIdle(async)) {
            StringValueResolver noExecutor = qualifier -> "";
            new DirectFieldAccessor(async).setPropertyValue("embeddedValueResolver", noExecutor);
        }
    }

    private static void quieten(TransactionAspectSupport aspect) {
        TransactionAttributeSource source = requireNonNull(aspect.getTransactionAttributeSource());
        PlatformTransactionManager bystander = new Bystander();
        aspect.setTransactionManager(bystander);
        // The aspect asks for the attribute before it chooses a manager.
        aspect.setTransactionAttributeSource((method, type) -> {
            if (!isIdle(aspect)) {
                if (aspect.getTransactionManager() == bystander) {
                    aspect.setTransactionManager(null);
                }
                aspect.setTransactionAttributeSource(source);
            }
            return source.getTransactionAttribute(method, type);
        });
    }

    private static boolean isIdle(Object aspect) {
        Field beans = requireNonNull(ReflectionUtils.findField(aspect.getClass(), "beanFactory"));
        ReflectionUtils.makeAccessible(beans);
        return ReflectionUtils.getField(beans, aspect) == null;
    }

    private static @Nullable Object aspectOf(String name, @Nullable ClassLoader loader) {
        try {
            return ClassUtils.forName(name, loader).getMethod("aspectOf").invoke(null);
        } catch (ReflectiveOperationException | LinkageError absent) {
            return null;
        }
    }

    /** Shows the transaction that is there already, and neither begins nor ends one. */
    private static final class Bystander implements PlatformTransactionManager {

        /** Spring's own code allows for no status, which is how it marks a call without a transaction. */
        @Override
        @SuppressWarnings("NullAway")
        public TransactionStatus getTransaction(@Nullable TransactionDefinition definition) {
            try {
                return TransactionAspectSupport.currentTransactionStatus();
            } catch (NoTransactionException none) {
                return null;
            }
        }

        @Override
        public void commit(TransactionStatus status) {}

        @Override
        public void rollback(TransactionStatus status) {}
    }
}
