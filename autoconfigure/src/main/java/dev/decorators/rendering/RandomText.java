package dev.decorators.rendering;

import java.util.HexFormat;

/** Tells a generated key, such as {@code Eh30UoPfVrzxqZvt2N3t}, from one that a person could have chosen. */
final class RandomText {

    private static final int SHORTEST = 16;
    private static final int SAMPLE = 128;
    private static final int UUID_LENGTH = 36;

    /** The pairs of consonants that a word may start with. */
    private static final String ONSETS =
            "bl br ch cl cr dr fl fr gl gr kl kn kr ph pl pr sc sh sk sl sm sn sp sq st sw th tr tw wh wr";

    private RandomText() {}

    static boolean isRandom(String whole) {
        if (whole.length() < SHORTEST || isUuid(whole)) {
            return false;
        }
        String text = whole.substring(0, Math.min(whole.length(), SAMPLE));
        int longestRun = 0;
        int run = 0;
        int hexRun = 0;
        boolean hex = false;
        for (int at = 0; at < text.length(); at++) {
            char next = text.charAt(at);
            boolean plain = next < 128 && Character.isLetterOrDigit(next);
            if (!plain && "-_+/=.".indexOf(next) < 0) {
                return false;
            }
            run = plain ? run + 1 : 0;
            longestRun = Math.max(longestRun, run);
            hexRun = HexFormat.isHexDigit(next) ? hexRun + 1 : 0;
            hex |= hexRun >= SHORTEST;
        }
        return hex || (longestRun >= SHORTEST / 2 && !readsAsWords(text));
    }

    /** Words can be spoken, and a name that is made of them has few scraps between. */
    private static boolean readsAsWords(String text) {
        int scraps = 0;
        int unspoken = 0;
        for (int at = 1; at < text.length(); at++) {
            scraps += Character.isDigit(text.charAt(at - 1)) && Character.isLetter(text.charAt(at)) ? 1 : 0;
        }
        for (String word : SecretNames.wordsOf(text)) {
            if (!Character.isDigit(word.charAt(0)) && (word.length() < 3 || !canBeSpoken(word))) {
                scraps++;
                unspoken += word.length();
            }
        }
        return scraps < 3 && unspoken * 3 < text.length();
    }

    private static boolean canBeSpoken(String word) {
        int consonants = 0;
        int rare = 0;
        for (int at = 0; at < word.length(); at++) {
            consonants = "aeiouy".indexOf(word.charAt(at)) < 0 ? consonants + 1 : 0;
            boolean oddStart = at == 1 && consonants == 2 && !ONSETS.contains(word.substring(0, 2));
            boolean oddPair = consonants > 1 && "jqv".indexOf(word.charAt(at - 1)) >= 0;
            rare += "jqxz".indexOf(word.charAt(at)) >= 0 ? 1 : 0;
            if (consonants > 4
                    || rare > 1
                    || oddStart
                    || oddPair
                    || (word.charAt(at) == 'q' && !word.startsWith("u", at + 1))) {
                return false;
            }
        }
        return consonants < word.length();
    }

    private static boolean isUuid(String text) {
        int start = text.length() - UUID_LENGTH;
        return start >= 0
                && text.charAt(start + 8) == '-'
                && text.charAt(start + 13) == '-'
                && text.charAt(start + 18) == '-'
                && text.charAt(start + 23) == '-';
    }
}
