package dev.decorators.weaving;

import static java.util.Objects.requireNonNull;

import dev.decorators.engine.DecoratedClass;
import dev.decorators.engine.Entrance;
import dev.decorators.engine.MethodChain;
import dev.decorators.outcome.Coroutines;
import java.lang.reflect.Method;
import org.aspectj.lang.JoinPoint;
import org.aspectj.lang.reflect.MethodSignature;
import org.jspecify.annotations.Nullable;

/** What the aspect calls. Classes woven at build time name these methods and types, so they cannot change. */
public final class WovenCalls {

    private WovenCalls() {}

    /** The call that this execution is to become, or {@code null} if the body should just run. */
    public static @Nullable Entry enter(Object target, JoinPoint.StaticPart place) {
        Entrance entrance = Weaving.entranceOf(target);
        if (entrance == null) {
            return null;
        }
        MethodChain chain = entrance.object().decoratedClass().enter(place, WovenCalls::chainAt);
        if (chain == null) {
            return null;
        }
        int from = entrance.placeOf(chain, target);
        return from == Entrance.BODY ? null : new Entry(entrance, chain, from);
    }

    /** An overridden method, reached by {@code super}, is inside the chain already. */
    private static @Nullable MethodChain chainAt(DecoratedClass decorated, JoinPoint.StaticPart place) {
        Method method = ((MethodSignature) place.getSignature()).getMethod();
        MethodChain chain = decorated.find(method);
        return chain != null
                        && Weaver.hasWoven(method)
                        && chain.stack().method().equals(method)
                ? chain
                : null;
    }

    /** The original body of a woven method, with the arguments that it was called with. */
    public interface Body {
        @Nullable
        Object run();
    }

    /** An execution that is to go through a chain, from the given place on. */
    public record Entry(Entrance entrance, MethodChain chain, int from) {

        /** Runs the chain. Checked exceptions pass as they are, though advice cannot declare them. */
        @SuppressWarnings("unchecked")
        public <E extends Throwable> @Nullable Object run(Object target, @Nullable Object[] values, Body body)
                throws E {
            try {
                return chain.isSuspending()
                        ? runSuspending(target, values, body)
                        : chain.from(from).invoke(new WovenCall(entrance, chain, target, values, body));
            } catch (Throwable failure) {
                throw (E) failure;
            }
        }

        private @Nullable Object runSuspending(Object target, @Nullable Object[] values, Body body) throws Throwable {
            Object continuation = requireNonNull(values[values.length - 1]);
            Method method = chain.stack().method();
            if (Resumptions.isResuming(method, continuation)) {
                return body.run();
            }
            Object result = chain.from(from).invoke(new WovenCall(entrance, chain, target, values, null));
            return new Coroutines(method).fromPublisher(result, continuation);
        }
    }
}
