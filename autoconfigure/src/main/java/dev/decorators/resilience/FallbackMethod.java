package dev.decorators.resilience;

import dev.decorators.Outcome;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import kotlin.coroutines.CoroutineContext;
import kotlinx.coroutines.Dispatchers;
import kotlinx.coroutines.flow.Flow;
import kotlinx.coroutines.reactor.ReactorFlowKt;
import org.jspecify.annotations.Nullable;
import org.springframework.core.CoroutinesUtils;
import org.springframework.core.KotlinDetector;
import reactor.core.publisher.Mono;

/**
 * Calls a fallback with the arguments of the call that failed.
 *
 * @param failureType that of its parameter for the failure, if it has one
 * @param forSuspending whether it stands in for a {@code suspend} function, whose invokers return publishers
 */
record FallbackMethod(Method method, @Nullable Class<?> failureType, boolean forSuspending) {

    /** False only for a checked exception that the method threw without declaring it. */
    boolean takes(Throwable failure) {
        return failureType == null || Failures.causes(failure).anyMatch(failureType::isInstance);
    }

    @Nullable
    Object invoke(Outcome.Attempt attempt) throws Throwable {
        List<@Nullable Object> arguments = new ArrayList<>(attempt.call().arguments());
        if (failureType != null) {
            arguments.add(Failures.causes(attempt.failure())
                    .filter(failureType::isInstance)
                    .findFirst()
                    .orElseThrow());
        }
        if (KotlinDetector.isSuspendingFunction(method)) {
            return Kotlin.start(method, attempt, arguments);
        }
        Object result;
        try {
            result = method.invoke(attempt.call().target(), arguments.toArray());
        } catch (InvocationTargetException thrown) {
            throw thrown.getTargetException();
        }
        return forSuspending ? Kotlin.published(method, result) : result;
    }

    /** Loaded only where there are coroutines. */
    private static final class Kotlin {

        static Object start(Method function, Outcome.Attempt attempt, List<@Nullable Object> arguments) {
            CoroutineContext context = attempt.context(CoroutineContext.class) instanceof CoroutineContext callers
                    ? callers
                    : Dispatchers.getUnconfined();
            // Spring supplies the continuation.
            arguments.add(null);
            return CoroutinesUtils.invokeSuspendingFunction(
                    context, function, attempt.call().target(), arguments.toArray());
        }

        static Object published(Method function, @Nullable Object result) {
            return result != null && function.getReturnType() == Flow.class
                    ? ReactorFlowKt.asFlux((Flow<?>) result)
                    : Mono.justOrEmpty(result);
        }
    }
}
