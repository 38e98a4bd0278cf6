package dev.decorators.rendering;

import org.jspecify.annotations.Nullable;

/**
 * One of the values inside another.
 *
 * @param label the name of a field, the key of an entry, or nothing for an element
 */
record Member(
        Kind kind,
        @Nullable Object label,
        Secrecy secrecy,
        @Nullable Object value) {

    /** Stands for an attribute that its entity has yet to fetch. */
    static final Object UNLOADED = new Object();

    static Member field(String name, @Nullable Object value) {
        return new Member(Kind.FIELD, name, Secrecy.NONE, value);
    }

    boolean isSecret() {
        return secrecy.hides(value);
    }

    Member atLeast(Secrecy other) {
        return new Member(kind, label, secrecy.or(other), value);
    }

    enum Kind {
        FIELD,
        ENTRY,
        ELEMENT
    }
}
