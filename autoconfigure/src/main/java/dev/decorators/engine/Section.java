package dev.decorators.engine;

import dev.decorators.stack.Use;

/** The two parts of a chain. Spring's own advice may stand between them. */
public enum Section {
    GUARDS,
    REST;

    static Section of(Use use) {
        return use.type().isGuard() ? GUARDS : REST;
    }
}
