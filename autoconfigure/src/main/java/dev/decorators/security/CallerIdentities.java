package dev.decorators.security;

import java.util.Collections;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** Callers from the application's {@link CallerSource}. */
record CallerIdentities(CallerSource source) implements Identities<Caller> {

    @Override
    public @Nullable Caller current() {
        return source.current();
    }

    @Override
    public Object ofSubscriber(Consumer<@Nullable Caller> decide) {
        return Reactive.decide(source, decide);
    }

    @Override
    public boolean isSignedIn(Caller caller) {
        return true;
    }

    @Override
    public boolean holdsAny(Caller caller, Set<String> authorities) {
        return !Collections.disjoint(caller.roles(), authorities);
    }

    @Override
    public Stream<String> authoritiesFor(String role) {
        return Stream.of(role, "ROLE_" + role);
    }

    @Override
    public RuntimeException unauthenticated(String message) {
        return new NotAuthenticatedException(message);
    }

    @Override
    public RuntimeException forbidden(String message) {
        return new ForbiddenException(message);
    }

    /** Apart, because Reactor is optional. */
    private static final class Reactive {

        static Object decide(CallerSource source, Consumer<@Nullable Caller> decide) {
            return Mono.deferContextual(context -> {
                decide.accept(context.hasKey(Caller.class) ? context.get(Caller.class) : source.current());
                return Mono.empty();
            });
        }
    }
}
