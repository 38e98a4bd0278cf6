package dev.decorators.rendering;

import dev.decorators.toolkit.LazyState;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Iterator;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether an object may be shown through its own {@code toString}: all that it reaches is small, acyclic,
 * loaded, open to inspection and free of secrets. The search is bounded, and running out counts as a no.
 */
final class Plainness {

    static final int MAX_TEXT = 4_000;
    private static final int MAX_VALUES = 100;

    private final Values renderer;
    private int values;
    private int text;

    Plainness(Values renderer) {
        this.renderer = renderer;
    }

    /** Printing a number takes more than linear time. */
    static boolean isHugeNumber(Object value) {
        Object digits = value instanceof BigDecimal decimal ? decimal.unscaledValue() : value;
        return digits instanceof BigInteger integer && integer.bitLength() > MAX_TEXT;
    }

    boolean holds(@Nullable Object value) {
        // A cycle uses this up too.
        if (++values > MAX_VALUES) {
            return false;
        }
        if (value == null) {
            return true;
        }
        Shape shape = renderer.shapeOf(value);
        return switch (shape.form()) {
            case TEXT -> fits((CharSequence) value);
            case VALUE -> !isHugeNumber(value);
            case ENUM -> true;
            case CONTAINER -> holdsForContents(value);
            case RECORD, OBJECT ->
                shape.complete() && shape.parts().stream().allMatch(part -> !part.secret() && holds(part.of(value)));
            case ADDRESS, THROWABLE, OPAQUE -> false;
        };
    }

    private boolean fits(CharSequence more) {
        text += Math.min(more.length(), MAX_TEXT + 1);
        return text <= MAX_TEXT;
    }

    private boolean holdsForContents(Object container) {
        if (container instanceof Map.Entry<?, ?> entry) {
            return holdsForEntry(entry);
        }
        if (LazyState.isUnloaded(container)) {
            return false;
        }
        for (Iterator<?> elements = Containers.elementsOf(container); elements.hasNext(); ) {
            Object element = elements.next();
            if (!(element instanceof Map.Entry<?, ?> entry ? holdsForEntry(entry) : holds(element))) {
                return false;
            }
        }
        return true;
    }

    private boolean holdsForEntry(Map.Entry<?, ?> entry) {
        Object key = entry.getKey();
        return holds(key)
                && !renderer.isSecretKey(key)
                && !renderer.isSecret(String.valueOf(key))
                && holds(entry.getValue());
    }
}
