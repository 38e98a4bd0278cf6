package dev.decorators.security;

import dev.decorators.Call;
import dev.decorators.DecoratedMethod;
import dev.decorators.Invoker;
import dev.decorators.Outcome;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.util.context.ContextView;

/**
 * Guards a method whose work starts with a subscription. That may happen on anybody's thread, so the thread is asked
 * only at the call, and the work then runs as the caller who was let in.
 *
 * @param <I> how a caller is represented
 */
record ReactiveGuard<I>(Callers<I> callers, Outcome outcome, Invoker next) implements Invoker {

    private static final Outcome.Scope AS_IT_IS = () -> () -> {};

    static <I> Invoker of(Callers<I> callers, DecoratedMethod method, Invoker next) {
        return new ReactiveGuard<>(callers, method.outcome(), next);
    }

    @Override
    public @Nullable Object invoke(Call call) throws Throwable {
        Origin<I> origin = Origin.of(callers);
        Invoker asCaller = outcome.scope(next, (passed, context) -> scope(origin, context));
        return outcome.guard(asCaller, checked -> Mono.deferContextual(context -> check(origin, call, context)))
                .invoke(call);
    }

    private Mono<?> check(Origin<I> origin, Call call, ContextView context) {
        Function<Object, @Nullable Object> entries = key -> context.getOrDefault(key, null);
        Flux<I> all = callers.isUpToContext(entries)
                ? callers.namedIn(context).flux()
                : Flux.fromIterable(answerable(origin, entries));
        return all.map(caller -> callers.admit(caller, call, context))
                .switchIfEmpty(Mono.fromSupplier(() -> callers.admit(null, call, context)))
                .concatMap(decision -> decision)
                .then();
    }

    /** A caller who is only in the context stays there: on a thread that requests share, others' work would see it. */
    private Outcome.Scope scope(Origin<I> origin, Function<Object, @Nullable Object> context) {
        if (callers.isUpToContext(context)) {
            return AS_IT_IS;
        }
        List<I> admitted = answerable(origin, context);
        return new Outcome.Scope() {
            @Override
            public AutoCloseable enter() {
                return callers.lendThread(admitted.get(0));
            }

            @Override
            public Map<?, ?> context() {
                return Map.of(callers.getClass(), admitted);
            }
        };
    }

    /**
     * The caller on the calling thread, and those for whom the subscriber works. Mostly they are one and the same. If
     * not, one of the two threads was borrowed and nothing tells which, so all have to pass.
     */
    @SuppressWarnings("unchecked")
    private List<I> answerable(Origin<I> origin, Function<Object, @Nullable Object> context) {
        List<@Nullable I> found = new ArrayList<>(3);
        found.add(origin.caller);
        if (context.apply(callers.getClass()) instanceof List<?> inherited) {
            found.addAll((List<I>) inherited);
        }
        found.add(callers.propagatedIn(context));
        List<I> all = new ArrayList<>(1);
        for (I caller : found) {
            // By identity: a principal may be an entity whose equals loads lazy state.
            if (caller != null && all.stream().noneMatch(known -> known == caller)) {
                all.add(caller);
            }
        }
        if (all.isEmpty() && origin.fault != null) {
            throw origin.fault;
        }
        return all;
    }

    /** What the calling thread said. Its failure matters only if the subscriber's context knows nobody either. */
    private record Origin<I>(@Nullable I caller, @Nullable RuntimeException fault) {

        static <I> Origin<I> of(Callers<I> callers) {
            try {
                return new Origin<>(callers.onThisThread(), null);
            } catch (RuntimeException fault) {
                return new Origin<>(null, fault);
            }
        }
    }

    /**
     * Where callers are found, and who is let in.
     *
     * @param <I> how a caller is represented
     */
    interface Callers<I> {

        @Nullable
        I onThisThread();

        /** Whether the application keeps its callers in the context, so that threads do not count. */
        boolean isUpToContext(Function<Object, @Nullable Object> context);

        /** The caller that the application has put into the context, if any. */
        Mono<I> namedIn(ContextView context);

        /** The caller that was copied into the context from the subscriber's own thread. */
        @Nullable
        I propagatedIn(Function<Object, @Nullable Object> context);

        /** Completes to let the caller in, and fails to refuse; it always fails for {@code null}. */
        Mono<Void> admit(@Nullable I caller, Call call, ContextView context);

        /** Makes this the thread's caller, until the result is closed. */
        AutoCloseable lendThread(I caller);
    }
}
