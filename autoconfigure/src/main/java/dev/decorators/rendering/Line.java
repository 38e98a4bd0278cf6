package dev.decorators.rendering;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/**
 * Text of limited length that stays on one line and cannot steer a terminal. It keeps its pieces, and writes them again
 * if the call turns out to have more secrets.
 */
final class Line {

    private final List<Piece> pieces = new ArrayList<>(4);
    private final StringBuilder text = new StringBuilder();
    private final KnownSecrets secrets;
    private final int limit;
    private int secretsSeen;
    private boolean cut;
    private boolean masked;

    Line(int limit, KnownSecrets secrets) {
        this.limit = limit;
        this.secrets = secrets;
        this.secretsSeen = secrets.size();
    }

    /** Whether the text can stand between quotes as it is. */
    static boolean needsNoEscape(String text) {
        for (int at = 0; at < text.length(); at++) {
            char next = text.charAt(at);
            if (next < ' ' || next == '"' || next == '\\' || (next > '~' && isUnsafe(next))) {
                return false;
            }
        }
        return true;
    }

    /** How many more characters fit. */
    int room() {
        return cut ? 0 : limit - text.length();
    }

    boolean isFull() {
        return cut;
    }

    boolean hasMask() {
        return masked;
    }

    int length() {
        return text.length();
    }

    String from(int start) {
        return text.substring(start);
    }

    /** Adds our own words, or a name from the code. */
    Line add(String words) {
        return add(new Piece(new Passage(words, limit), Style.OURS));
    }

    /** Adds the application's text. */
    Line add(Passage passage, boolean quoted) {
        return add(new Piece(passage, quoted ? Style.QUOTED : Style.BARE));
    }

    Line addMask() {
        masked = true;
        return add(Renderer.MASK);
    }

    private Line add(Piece piece) {
        if (!cut) {
            pieces.add(piece);
            write(piece);
        }
        return this;
    }

    private void write(Piece piece) {
        Passage passage = piece.passage;
        boolean quoted = piece.style == Style.QUOTED;
        if (piece.style != Style.OURS) {
            secrets.hideIn(passage);
            masked |= passage.hasSecret();
        }
        put(quoted ? "\"" : "");
        int at = 0;
        while (!cut && at < passage.showable()) {
            if (passage.isHidden(at)) {
                put(Renderer.MASK);
                at = passage.nextShown(at);
            } else {
                int point = passage.text().codePointAt(at);
                at += Character.charCount(point);
                int before = text.length();
                append(point, quoted);
                keepIfItFits(before);
            }
        }
        cut |= !passage.isWhole();
        put(quoted ? "\"" : "");
    }

    private void put(String signs) {
        if (!cut) {
            int before = text.length();
            text.append(signs);
            keepIfItFits(before);
        }
    }

    private void keepIfItFits(int before) {
        if (text.length() > limit) {
            text.setLength(before);
            cut = true;
        }
    }

    private void append(int point, boolean quoted) {
        switch (point) {
            case '\n' -> text.append("\\n");
            case '\r' -> text.append("\\r");
            case '\t' -> text.append("\\t");
            case '"', '\\' -> text.append(quoted ? "\\" : "").append((char) point);
            default -> {
                if (isUnsafe(point)) {
                    text.append("\\u").append(HexFormat.of().toHexDigits((char) point));
                } else {
                    text.appendCodePoint(point);
                }
            }
        }
    }

    /** Controls, Unicode's own line breaks, the marks that reorder text, and halves of a surrogate pair. */
    private static boolean isUnsafe(int point) {
        return Character.isISOControl(point)
                || (point >= 0x2028 && point <= 0x202e)
                || (point >= 0x2066 && point <= 0x2069)
                || (point >= Character.MIN_SURROGATE && point <= Character.MAX_SURROGATE);
    }

    /** The line, without any secret that is known by now. */
    String finish() {
        if (secretsSeen != secrets.size()) {
            secretsSeen = secrets.size();
            boolean wasCut = cut;
            cut = false;
            text.setLength(0);
            pieces.forEach(this::write);
            cut |= wasCut;
        }
        return cut ? text + "..." : text.toString();
    }

    private enum Style {
        OURS,
        BARE,
        QUOTED
    }

    private record Piece(Passage passage, Style style) {}
}
