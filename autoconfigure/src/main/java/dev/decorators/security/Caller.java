package dev.decorators.security;

import java.util.Set;

/**
 * Somebody who is signed in.
 *
 * @param roles what both {@link Authenticated#roles} and {@link Authenticated#authorities} are checked against
 */
public record Caller(String name, Set<String> roles) {

    public Caller {
        roles = Set.copyOf(roles);
    }
}
