package dev.decorators.rendering;

import java.util.BitSet;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The start of a text, and which of its characters are secret. It reaches well past what can be shown, so that a secret
 * that straddles the cut is known as a whole.
 */
final class Passage {

    private static final int MARGIN = 512;

    private final String text;
    private final boolean whole;
    private @Nullable BitSet hidden;

    Passage(CharSequence text, int limit) {
        // One margin is never shown. The other moves up when masks are shorter than their secrets.
        this.whole = text.length() - 2 * MARGIN <= limit;
        this.text = (whole ? text : text.subSequence(0, limit + 2 * MARGIN)).toString();
    }

    String text() {
        return text;
    }

    boolean isWhole() {
        return whole;
    }

    /** How many characters may be shown. */
    int showable() {
        return whole ? text.length() : text.length() - MARGIN;
    }

    /** Returns {@code end}. */
    int hide(int start, int end) {
        if (hidden == null) {
            hidden = new BitSet();
        }
        hidden.set(start, end);
        return end;
    }

    boolean isHidden(int at) {
        return hidden != null && hidden.get(at);
    }

    boolean hasSecret() {
        return hidden != null && !hidden.isEmpty();
    }

    /** The first index from {@code at} on whose character is not secret. */
    int nextShown(int at) {
        return hidden == null ? at : hidden.nextClearBit(at);
    }

    /** The first index from {@code at} on whose character is secret, or -1. */
    int nextHidden(int at) {
        return hidden == null ? -1 : hidden.nextSetBit(at);
    }

    /** The character, or 0 outside the text. */
    char at(int index) {
        return index >= 0 && index < text.length() ? text.charAt(index) : 0;
    }

    /** The index after the run of matching characters that starts at {@code start}. */
    int endOfRun(int start, IntPredicate matches) {
        int at = start;
        while (at < text.length() && matches.test(text.charAt(at))) {
            at++;
        }
        return at;
    }
}
