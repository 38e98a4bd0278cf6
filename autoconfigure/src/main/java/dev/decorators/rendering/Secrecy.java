package dev.decorators.rendering;

import org.jspecify.annotations.Nullable;

/** What the mark or the name of a place says about the value in it. Later constants hide more. */
enum Secrecy {
    /** {@code orderId}: a number here is no card number, whatever its check digit. */
    ID,
    NONE,
    /** {@code key}: a secret only if it looks generated. */
    IF_RANDOM,
    /** A parameter whose name is unknown, or the result of {@code resetPassword}. */
    IF_TEXT,
    /** {@code tokens}: a number counts them. */
    UNLESS_NUMBER,
    NAMED,
    MARKED;

    boolean hides(@Nullable Object value) {
        return switch (this) {
            case ID -> false;
            case NONE -> value instanceof Long number && CardNumbers.isCard(number);
            case IF_RANDOM -> value instanceof byte[] || (value instanceof String text && RandomText.isRandom(text));
            case IF_TEXT -> value instanceof CharSequence || value instanceof char[] || value instanceof byte[];
            case UNLESS_NUMBER -> !(value instanceof Boolean || value instanceof Number);
            case NAMED -> !(value instanceof Boolean);
            case MARKED -> true;
        };
    }

    /** Whether it hides a value of this declared type without having to see it. */
    boolean hidesAny(Class<?> type) {
        if (type == boolean.class || type == Boolean.class) {
            return this == MARKED;
        }
        boolean number = type.isPrimitive() || Number.class.isAssignableFrom(type);
        return compareTo(number ? NAMED : UNLESS_NUMBER) >= 0;
    }

    Secrecy or(Secrecy other) {
        return this == NONE || (other != NONE && other.compareTo(this) > 0) ? other : this;
    }
}
