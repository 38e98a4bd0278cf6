package dev.decorators.rendering;

import java.util.HexFormat;

/** Text of limited length that stays on one line and cannot steer a terminal. */
final class Line {

    private final StringBuilder text = new StringBuilder();
    private final int limit;
    private boolean cut;

    Line(int limit) {
        this.limit = limit;
    }

    static String escape(CharSequence raw, int limit) {
        return new Line(limit).add(raw).toString();
    }

    int length() {
        return text.length();
    }

    String from(int start) {
        return text.substring(start);
    }

    boolean isFull() {
        return cut;
    }

    Line add(CharSequence raw) {
        return add(raw, false);
    }

    Line addQuoted(CharSequence raw) {
        return add("\"").add(raw, true).add("\"");
    }

    private Line add(CharSequence raw, boolean quoted) {
        int at = 0;
        while (!cut && at < raw.length()) {
            int point = Character.codePointAt(raw, at);
            at += Character.charCount(point);
            int before = text.length();
            append(point, quoted);
            if (text.length() > limit) {
                text.setLength(before);
                cut = true;
            }
        }
        return this;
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

    @Override
    public String toString() {
        return cut ? text + "..." : text.toString();
    }
}
