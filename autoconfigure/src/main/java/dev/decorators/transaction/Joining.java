package dev.decorators.transaction;

import static org.springframework.transaction.TransactionDefinition.ISOLATION_DEFAULT;
import static org.springframework.transaction.TransactionDefinition.PROPAGATION_MANDATORY;
import static org.springframework.transaction.TransactionDefinition.PROPAGATION_NEVER;
import static org.springframework.transaction.TransactionDefinition.PROPAGATION_NOT_SUPPORTED;
import static org.springframework.transaction.TransactionDefinition.PROPAGATION_REQUIRED;
import static org.springframework.transaction.TransactionDefinition.PROPAGATION_SUPPORTS;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.objenesis.SpringObjenesis;
import org.springframework.transaction.interceptor.TransactionAttribute;
import org.springframework.util.ReflectionUtils;

/** Tells whether a method loses anything by running in its caller's transaction without asking for its own. */
final class Joining {

    private Joining() {}

    /** @param held what the caller has asked of the same manager */
    static boolean losesNothing(RollBackOnAnything wanted, Method caller, List<TransactionAttribute> held) {
        return switch (wanted.getPropagationBehavior()) {
            case PROPAGATION_SUPPORTS -> true;
            case PROPAGATION_NOT_SUPPORTED, PROPAGATION_NEVER ->
                !held.isEmpty() && held.stream().allMatch(Joining::excludesTransaction);
            case PROPAGATION_REQUIRED, PROPAGATION_MANDATORY ->
                !held.isEmpty() && held.stream().allMatch(one -> serves(one, wanted, caller));
            default -> false;
        };
    }

    /** Whether the method loses nothing on a thread that has no transaction. */
    static boolean needsNone(TransactionAttribute wanted) {
        return excludesTransaction(wanted) || wanted.getPropagationBehavior() == PROPAGATION_SUPPORTS;
    }

    private static boolean excludesTransaction(TransactionAttribute held) {
        return held.getPropagationBehavior() == PROPAGATION_NOT_SUPPORTED
                || held.getPropagationBehavior() == PROPAGATION_NEVER;
    }

    /** JDBC numbers the isolation levels from the laxest up. */
    private static boolean serves(TransactionAttribute held, RollBackOnAnything wanted, Method caller) {
        return !needsNone(held)
                && (wanted.isReadOnly() || !held.isReadOnly())
                && (wanted.getIsolationLevel() == ISOLATION_DEFAULT
                        || wanted.getIsolationLevel() <= held.getIsolationLevel())
                && (wanted.isReadOnly() || !commitsHalfWork(held, wanted, caller));
    }

    /** Whether a failure that should undo the method's work can pass through the caller, which then commits. */
    private static boolean commitsHalfWork(TransactionAttribute held, RollBackOnAnything wanted, Method caller) {
        Method method = wanted.method();
        SpringObjenesis examples = new SpringObjenesis();
        return Stream.<Class<?>>concat(
                        Stream.of(method, caller).flatMap(one -> Arrays.stream(one.getExceptionTypes())),
                        held instanceof RollBackOnAnything ours ? ours.tolerated().stream() : Stream.empty())
                .filter(type -> canThrow(method, type) && canThrow(caller, type))
                .filter(type -> !Modifier.isAbstract(type.getModifiers()))
                .map(type -> (Throwable) examples.newInstance(type, false))
                .anyMatch(failure -> wanted.rollbackOn(failure) && !held.rollbackOn(failure));
    }

    private static boolean canThrow(Method method, Class<?> type) {
        return RuntimeException.class.isAssignableFrom(type) || ReflectionUtils.declaresException(method, type);
    }
}
