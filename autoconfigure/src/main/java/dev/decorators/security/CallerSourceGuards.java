package dev.decorators.security;

import dev.decorators.Call;
import dev.decorators.DecoratedMethod;
import dev.decorators.Invoker;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.util.context.ContextView;

/** Guards whose callers come from the application's {@link CallerSource}. */
final class CallerSourceGuards implements Guards {

    private static final Rights RIGHTS = new Rights(role -> Set.of(role, "ROLE_" + role), Set::of);

    private final CallerSource source;
    private final Denials denials;
    private final ThreadLocal<Borrowed> borrowed = new ThreadLocal<>();

    CallerSourceGuards(CallerSource source, Denials denials) {
        this.source = source;
        this.denials = denials;
    }

    @Override
    public Invoker guard(Authenticated annotation, DecoratedMethod method, Invoker next) {
        List<Set<String>> demands = RIGHTS.demandsOf(annotation);
        Consumer<@Nullable Caller> admission = caller -> {
            if (caller == null) {
                throw new NotAuthenticatedException(denials.unauthenticated(method));
            }
            for (int index = 0; index < demands.size(); index++) {
                if (Collections.disjoint(caller.roles(), demands.get(index))) {
                    throw new ForbiddenException(denials.forbidden(method));
                }
            }
        };
        if (method.outcome().kind().isReactive()) {
            return ReactiveGuard.of(new Reactive(admission), method, next);
        }
        return call -> {
            admission.accept(current());
            return next.invoke(call);
        };
    }

    @Override
    public Rights rights() {
        return RIGHTS;
    }

    private @Nullable Caller current() {
        Caller current = source.current();
        Borrowed thread = borrowed.get();
        return thread != null && Objects.equals(current, thread.owner) ? thread.user : current;
    }

    /** A source cannot be told that a thread works for somebody else, so that is noted here. */
    private record Borrowed(@Nullable Caller owner, Caller user) {}

    /** Apart, because Reactor is optional. */
    private final class Reactive implements ReactiveGuard.Callers<Caller> {

        private final Consumer<@Nullable Caller> admission;

        Reactive(Consumer<@Nullable Caller> admission) {
            this.admission = admission;
        }

        @Override
        public @Nullable Caller onThisThread() {
            return current();
        }

        @Override
        public boolean isUpToContext(Function<Object, @Nullable Object> context) {
            return context.apply(Caller.class) != null;
        }

        @Override
        public Mono<Caller> namedIn(ContextView context) {
            return Mono.just(context.get(Caller.class));
        }

        @Override
        public @Nullable Caller propagatedIn(Function<Object, @Nullable Object> context) {
            return null;
        }

        @Override
        public Mono<Void> admit(@Nullable Caller caller, Call call, ContextView context) {
            return Mono.fromRunnable(() -> admission.accept(caller));
        }

        @Override
        public AutoCloseable lendThread(Caller caller) {
            Caller owner;
            try {
                owner = source.current();
            } catch (RuntimeException notOnThisThread) {
                return () -> {};
            }
            Borrowed before = borrowed.get();
            borrowed.set(new Borrowed(owner, caller));
            return () -> borrowed.set(before);
        }
    }
}
