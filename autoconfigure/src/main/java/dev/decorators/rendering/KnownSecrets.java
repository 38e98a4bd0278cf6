package dev.decorators.rendering;

import java.lang.reflect.Array;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The values that were found to be secret, so that they are known again wherever they are quoted. */
final class KnownSecrets {

    private static final int MAX_SECRETS = 2_048;
    private static final int LONGEST = 4_096;

    /** A shorter secret counts only where it is not part of a longer word or number. */
    private static final int DISTINCT = 6;

    /** So much of a secret's start gives it away, as in a message that cut it short. */
    private static final int TELLING = 20;

    private final int shortest;
    private @Nullable Map<String, Secret> secrets;

    /** Then any text may be one that was not kept, so none is shown. */
    private boolean tooMany;

    /** @param shortest the length below which a secret is not looked for */
    KnownSecrets(int shortest) {
        this.shortest = shortest;
    }

    /** Grows whenever more is hidden. */
    int size() {
        return secrets == null ? 0 : secrets.size() + (tooMany ? 1 : 0);
    }

    /** Adds a text, number or other single value, in each way that it is commonly written. */
    void add(Object value) {
        if (value.getClass().isArray() && Array.getLength(value) > LONGEST) {
            return;
        }
        if (value instanceof char[] characters) {
            addText(new String(characters));
            addExactly(Arrays.toString(characters));
        } else if (value instanceof byte[] bytes) {
            addExactly(new String(bytes, StandardCharsets.UTF_8));
            addExactly(Arrays.toString(bytes));
            addExactly(HexFormat.of().formatHex(bytes));
            addExactly(Base64.getEncoder().withoutPadding().encodeToString(bytes));
        } else if (value instanceof CharSequence text) {
            addText(text.subSequence(0, Math.min(text.length(), LONGEST)).toString());
        } else {
            addExactly(value instanceof Enum<?> constant ? constant.name() : value.toString());
        }
    }

    /** Adds what was hidden in the passage by its form. */
    void addFrom(Passage passage) {
        for (int start = passage.nextHidden(0); start >= 0; start = passage.nextHidden(passage.nextShown(start))) {
            String secret = passage.text().substring(start, passage.nextShown(start));
            // A marked field is masked also while it is unset, which makes no secret of every other null.
            if (secret.equals("null")) {
                continue;
            }
            addText(secret);
            // The password of user:password.
            addExactly(secret.substring(secret.indexOf(':') + 1));
        }
    }

    /** Hides each of them in the passage, in any casing. */
    void hideIn(Passage passage) {
        if (tooMany) {
            passage.hide(0, passage.text().length());
        } else if (secrets != null) {
            for (Secret secret : secrets.values()) {
                secret.hideIn(passage);
            }
        }
    }

    private void addText(String text) {
        String bare = text.strip();
        addExactly(bare);
        if (!bare.chars().allMatch(Character::isLetterOrDigit)) {
            addExactly(URLEncoder.encode(bare, StandardCharsets.UTF_8));
            addExactly(bare.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n"));
            // A card's number is written both with and without its gaps.
            if (bare.chars().allMatch(next -> Character.isDigit(next) || next == ' ' || next == '-')) {
                addExactly(bare.replace(" ", "").replace("-", ""));
            }
            if (bare.startsWith("Bearer ") || bare.startsWith("Basic ")) {
                addExactly(bare.substring(bare.indexOf(' ') + 1));
            }
        }
    }

    private void addExactly(String text) {
        if (text.length() < shortest || text.equals(Renderer.MASK) || tooMany) {
            return;
        }
        if (secrets == null) {
            secrets = new HashMap<>();
        }
        secrets.computeIfAbsent(text, Secret::new);
        tooMany = secrets.size() >= MAX_SECRETS;
    }

    /** Searched for after Knuth, Morris and Pratt, so that no text makes the search slower than linear. */
    private static final class Secret {

        private final char[] letters;
        private final int[] fallback;

        Secret(String text) {
            letters = new char[text.length()];
            fallback = new int[text.length() + 1];
            for (int at = 0; at < letters.length; at++) {
                letters[at] = Character.toLowerCase(text.charAt(at));
                fallback[at + 1] = at == 0 ? 0 : advance(fallback[at], letters[at]);
            }
        }

        void hideIn(Passage passage) {
            String text = passage.text();
            int matched = 0;
            for (int end = 1; end <= text.length(); end++) {
                int before = matched;
                matched = advance(matched, Character.toLowerCase(text.charAt(end - 1)));
                if (matched > TELLING && matched == before + 1) {
                    passage.hide(end - 1, end);
                } else if (matched >= TELLING || (matched == letters.length && standsOut(passage, end))) {
                    passage.hide(end - matched, end);
                }
            }
        }

        private int advance(int matched, char next) {
            int length = matched;
            while (length > 0 && (length == letters.length || letters[length] != next)) {
                length = fallback[length];
            }
            return letters[length] == next ? length + 1 : 0;
        }

        private boolean standsOut(Passage passage, int end) {
            int start = end - letters.length;
            return letters.length >= DISTINCT
                    || !(areAlike(passage.at(start - 1), passage.at(start))
                            || areAlike(passage.at(end - 1), passage.at(end)));
        }

        private static boolean areAlike(char left, char right) {
            boolean newWord = Character.isLowerCase(left) && Character.isUpperCase(right);
            return (Character.isDigit(left) && Character.isDigit(right))
                    || (Character.isLetter(left) && Character.isLetter(right) && !newWord);
        }
    }
}
