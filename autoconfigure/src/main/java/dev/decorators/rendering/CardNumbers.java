package dev.decorators.rendering;

/** Knows a payment card's number by its issuer, its length and its check digit, so that most other numbers stay. */
final class CardNumbers {

    static final int SHORTEST = 13;
    private static final int LONGEST = 19;
    private static final int LONGEST_GROUP = 6;

    private CardNumbers() {}

    /** Only 15 and 16 digits count here: a {@code long} of another length is nearly always a time or an id. */
    static boolean isCard(long number) {
        return number >= 100_000_000_000_000L && number < 10_000_000_000_000_000L && isCard(Long.toString(number));
    }

    /** Where the card number that starts at this digit ends, or 0. Its groups may have a space or a dash between. */
    static int endOf(String text, int start) {
        if (text.charAt(start) < '2' || text.charAt(start) > '6' || text.length() - start < SHORTEST) {
            return 0;
        }
        StringBuilder digits = new StringBuilder(LONGEST + 1);
        int found = 0;
        int at = start;
        while (isDigit(text, at) && digits.length() <= LONGEST) {
            int group = at;
            while (isDigit(text, at) && digits.length() <= LONGEST) {
                digits.append(text.charAt(at++));
            }
            boolean whole = group == start;
            boolean inWord = at < text.length() && Character.isLetterOrDigit(text.charAt(at));
            if (inWord || (!whole && at - group > LONGEST_GROUP)) {
                break;
            }
            found = isCard(digits) ? at : found;
            if ((whole && at - group != 4) || !(text.startsWith(" ", at) || text.startsWith("-", at))) {
                break;
            }
            at++;
        }
        return found;
    }

    private static boolean isCard(CharSequence digits) {
        return digits.length() >= SHORTEST && isIssued(digits) && passesLuhn(digits);
    }

    private static boolean isIssued(CharSequence digits) {
        int length = digits.length();
        int issuer = Integer.parseInt(digits, 0, 2, 10);
        return switch (issuer / 10) {
            case 2 -> length == 16 && issuer >= 22 && issuer <= 27;
            case 3 -> issuer == 34 || issuer == 37 ? length == 15 : length == 14 || length == 16;
            case 4 -> length == SHORTEST || length == 16 || length == LONGEST;
            case 5, 6 -> length == 16 || length == LONGEST;
            default -> false;
        };
    }

    private static boolean passesLuhn(CharSequence digits) {
        int sum = 0;
        for (int fromEnd = 0; fromEnd < digits.length(); fromEnd++) {
            int digit = (digits.charAt(digits.length() - 1 - fromEnd) - '0') * (1 + fromEnd % 2);
            sum += digit > 9 ? digit - 9 : digit;
        }
        return sum % 10 == 0;
    }

    private static boolean isDigit(String text, int at) {
        return at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9';
    }
}
