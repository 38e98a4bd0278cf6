package dev.decorators.rendering;

import java.util.Set;

/** Reads the texts of one call, and remembers each secret that turns up in it. */
record CallSecrets(Shapes shapes, KnownSecrets known, int limit) {

    /** Masking each "1" or "no" of a line would say more about so short a secret than it hides. */
    private static final int SHORTEST = 3;

    CallSecrets(Shapes shapes, int limit) {
        this(shapes, new KnownSecrets(SHORTEST), limit);
    }

    /** For a text, a number or another single value. */
    void learn(Object secret) {
        if (!Shape.isHugeNumber(secret)) {
            known.add(secret);
        }
    }

    /** The text, with what is secret by its form hidden. */
    Passage read(CharSequence text) {
        return read(text, Set.of());
    }

    Passage read(CharSequence text, Set<String> markedNames) {
        Passage passage = new Passage(text, limit);
        SecretForms.hideIn(passage, shapes.names(), markedNames);
        known.addFrom(passage);
        return passage;
    }

    /** The same secrets, for texts of which more is shown. */
    CallSecrets upTo(int longer) {
        return new CallSecrets(shapes, known, Math.max(limit, longer));
    }

    Line newLine() {
        return new Line(limit, known);
    }
}
