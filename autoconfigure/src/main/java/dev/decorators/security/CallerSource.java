package dev.decorators.security;

import org.jspecify.annotations.Nullable;

/**
 * Declare one as a bean to use {@link Authenticated} without, or instead of, Spring Security. It is asked when a method
 * is called. On a reactive method, a {@link Caller} in the subscriber's context, under the key {@code Caller.class},
 * comes first.
 */
@FunctionalInterface
public interface CallerSource {

    /** Who is calling on this thread, or {@code null} for nobody. */
    @Nullable
    Caller current();
}
