package dev.decorators.security;

import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A source of callers.
 *
 * @param <I> how it represents one
 */
interface Identities<I> {

    /** The caller on this thread. */
    @Nullable
    I current();

    /** A {@code Publisher} that gives {@code decide} the subscriber's caller, and then completes or fails with it. */
    Object ofSubscriber(Consumer<@Nullable I> decide);

    boolean isSignedIn(I identity);

    boolean holdsAny(I identity, Set<String> authorities);

    /** The authorities, any of which means that a caller has the role. */
    Stream<String> authoritiesFor(String role);

    RuntimeException unauthenticated(String message);

    RuntimeException forbidden(String message);
}
