package dev.decorators.subclass;

import static java.util.Objects.requireNonNull;

import dev.decorators.Invoker;
import dev.decorators.engine.DecoratedClass;
import dev.decorators.engine.Entrance;
import dev.decorators.engine.MethodChain;
import dev.decorators.outcome.Coroutines;
import java.lang.reflect.UndeclaredThrowableException;
import org.jspecify.annotations.Nullable;
import org.springframework.core.KotlinDetector;
import org.springframework.util.ReflectionUtils;

/** One application's chains for the methods of one subclass, each linked at its first call. */
final class Entries {

    private static final Invoker BODY = call -> ((SubclassCall) call).body();

    private final Subclass subclass;
    private final DecoratedClass decorated;
    private final @Nullable MethodChain[] chains;

    /** Racing first calls may each link a method. Invokers are immutable, so any of them will do. */
    private final @Nullable Invoker[] linked;

    private final @Nullable Invoker[] watching;

    Entries(Subclass subclass, DecoratedClass decorated) {
        this.subclass = subclass;
        this.decorated = decorated;
        this.chains = subclass.methods().stream()
                .map(overriding -> decorated.find(overriding.method()))
                .toArray(MethodChain[]::new);
        this.linked = new Invoker[chains.length];
        this.watching = new Invoker[chains.length];
        ConstantInvoker.prepare();
    }

    Subclass subclass() {
        return subclass;
    }

    DecoratedClass decorated() {
        return decorated;
    }

    @Nullable
    Invoker[] linked() {
        return linked;
    }

    MethodChain chain(int index) {
        return requireNonNull(chains[index]);
    }

    /** @param watched whether a call may have to start elsewhere than at the top of the chain */
    Invoker entry(int index, boolean watched) {
        @Nullable Invoker[] known = watched ? watching : linked;
        Invoker entry = known[index];
        if (entry == null) {
            MethodChain chain = chains[index];
            entry = chain == null
                    ? BODY
                    : watched ? watching(index, chain) : ConstantInvoker.of(declaring(chain, from(chain, 0)));
            known[index] = entry;
        }
        return entry;
    }

    private Invoker watching(int index, MethodChain chain) {
        return call -> {
            int place = ((SubclassCall) call).gateway().placeOf(chain, call.target());
            return (place == Entrance.BODY ? BODY : place == 0 ? entry(index, false) : from(chain, place)).invoke(call);
        };
    }

    /**
     * Wraps a checked exception that the method does not declare, as a proxy does, so that a caller's transaction rolls
     * back on it. Where there is advice further out, that gets it as it is, and its proxy wraps it.
     */
    private static Invoker declaring(MethodChain chain, Invoker decorators) {
        if (KotlinDetector.isKotlinType(chain.stack().type())) {
            return decorators;
        }
        return call -> {
            try {
                return decorators.invoke(call);
            } catch (RuntimeException | Error unchecked) {
                throw unchecked;
            } catch (Throwable checked) {
                throw ReflectionUtils.declaresException(chain.stack().method(), checked.getClass())
                                || chain.advice().isInsideAdvice()
                        ? checked
                        : new UndeclaredThrowableException(checked);
            }
        };
    }

    private static Invoker from(MethodChain chain, int place) {
        Invoker decorators = chain.from(place);
        if (!chain.isSuspending() || chain.build().sites().isEmpty()) {
            return decorators;
        }
        Coroutines coroutines = new Coroutines(chain.stack().method());
        return call -> {
            @Nullable Object[] values = ((SubclassCall) call).values();
            return coroutines.fromPublisher(decorators.invoke(call), requireNonNull(values[values.length - 1]));
        };
    }
}
