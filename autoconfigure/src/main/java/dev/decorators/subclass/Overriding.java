package dev.decorators.subclass;

import java.lang.reflect.Method;
import java.util.List;

/**
 * A method that a subclass overrides.
 *
 * @param declarations the implementation, then what that overrides or implements
 * @param lookup whether Spring's {@code @Lookup} replaces its body
 */
record Overriding(List<Method> declarations, boolean lookup) {

    Method method() {
        return declarations.get(0);
    }
}
