package dev.decorators.outcome;

import dev.decorators.CannotDecorateException;
import dev.decorators.Outcome;
import java.lang.reflect.Method;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.springframework.core.KotlinDetector;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;

/** Picks a method's {@link Outcome} from its declared type. Reactor and Kotlin classes load only where they are used. */
public final class Outcomes {

    private static final String MONO = "reactor.core.publisher.Mono";
    private static final String FLUX = "reactor.core.publisher.Flux";
    private static final String PUBLISHER = "org.reactivestreams.Publisher";
    private static final String FLOW = "kotlinx.coroutines.flow.Flow";

    private Outcomes() {}

    /** The outcome of a method as declared in, or inherited by, {@code type}. */
    public static Outcome of(Class<?> type, Method method, Masking masking) {
        if (KotlinDetector.isSuspendingFunction(method)) {
            return ofSuspending(type, method, masking);
        }
        ResolvableType returned = ResolvableType.forMethodReturnType(method, type);
        Class<?> handle = returned.toClass();
        if (handle == CompletionStage.class || handle == CompletableFuture.class) {
            return new FutureOutcome(element(returned), masking);
        }
        return switch (handle.getName()) {
            case MONO -> ReactorOutcome.of(Outcome.Kind.SINGLE, element(returned), masking);
            case FLUX, PUBLISHER -> {
                require("reactor.core.publisher.Flux", "io.projectreactor:reactor-core");
                yield ReactorOutcome.of(Outcome.Kind.STREAM, element(returned), masking);
            }
            case FLOW -> {
                requireCoroutines();
                yield FlowOutcome.of(element(returned), masking);
            }
            default -> new ImmediateOutcome(handle, masking);
        };
    }

    /** Whether the declared type's outcome comes later, but the type is one that we cannot make an instance of. */
    public static boolean isForeignHandle(Outcome outcome) {
        Class<?> type = outcome.valueType();
        return outcome.kind() == Outcome.Kind.IMMEDIATE
                && (CompletionStage.class.isAssignableFrom(type)
                        || (ClassUtils.isPresent(PUBLISHER, type.getClassLoader())
                                && ClassUtils.resolveClassName(PUBLISHER, type.getClassLoader())
                                        .isAssignableFrom(type)));
    }

    /** Stops the start unless a {@code suspend} function or a {@code Flow} can be bridged. */
    public static void requireCoroutines() {
        require("kotlinx.coroutines.reactor.MonoKt", "org.jetbrains.kotlinx:kotlinx-coroutines-reactor");
        require("kotlin.reflect.full.KClasses", "org.jetbrains.kotlin:kotlin-reflect");
    }

    /** Whether a {@code suspend} function returns a {@code Flow}, and so is a {@code Flux} inside a chain. */
    static boolean returnsFlow(Method method) {
        return new MethodParameter(method, -1).getParameterType().getName().equals(FLOW);
    }

    private static Outcome ofSuspending(Class<?> type, Method method, Masking masking) {
        requireCoroutines();
        ResolvableType value = ResolvableType.forMethodParameter(method, method.getParameterCount() - 1, type)
                .getGeneric();
        if (returnsFlow(method)) {
            return ReactorOutcome.of(Outcome.Kind.STREAM, element(value), masking);
        }
        return ReactorOutcome.of(Outcome.Kind.SINGLE, Coroutines.valueType(method, value.toClass()), masking);
    }

    private static Class<?> element(ResolvableType handle) {
        Class<?> element = handle.getGeneric().toClass();
        return element == Void.class ? void.class : element;
    }

    private static void require(String className, String dependency) {
        if (!ClassUtils.isPresent(className, Outcomes.class.getClassLoader())) {
            throw new CannotDecorateException(
                    "following its result needs a library that is missing", "Add the dependency " + dependency + ".");
        }
    }
}
