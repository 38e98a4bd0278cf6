package dev.decorators.rendering;

import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * Finds the secrets in a text by their form, in one pass. A form that matches is skipped, and one that does not has
 * looked only a bounded way ahead, so hostile text costs no more than any other.
 */
final class SecretForms {

    /** How the keys of well-known services begin. */
    private static final List<String> KEYS = List.of(("sk_live_ sk_test_ rk_live_ rk_test_ whsec_ sk-proj- sk-ant- ghp_"
                    + " gho_ ghs_ ghu_ ghr_ github_pat_ glpat- xoxb- xoxp- xoxa- xapp- AKIA AIza ya29. hvs.")
            .split(" "));

    /** How password hashes begin, in crypt's notation and in Spring Security's. */
    private static final List<String> HASHES =
            List.of(("$2a$ $2b$ $2x$ $2y$ $argon2 $scrypt$ $pbkdf2 $apr1$ $1$ $5$ $6$"
                            + " $y$ {bcrypt} {noop} {pbkdf2 {scrypt {argon2 {sha256} {SHA {SSHA {MD5}")
                    .split(" "));

    private static final int SHORTEST_KEY = 16;
    private static final int LONGEST_LOOK = 256;

    /** How Spring's validation failures quote what was typed, into a password's field too. */
    static final String REJECTED = "rejected value [";

    /** What follows "Bearer" in a sentence. */
    private static final Set<String> AFTER_BEARER = Set.of(
            "token tokens auth authentication authorization scheme header prefix bond bonds shares of is was and or"
                    .split(" "));

    private final Passage passage;
    private final String text;
    private final NamedValues named;
    private int noJwtBefore;
    private int noNameBefore;

    private SecretForms(Passage passage, NamedValues named) {
        this.passage = passage;
        this.text = passage.text();
        this.named = named;
    }

    /** @param marked names that are secret in this text alone */
    static void hideIn(Passage passage, SecretNames names, Set<String> marked) {
        new SecretForms(passage, new NamedValues(passage, names, marked)).scan();
    }

    /** Whether the text is too short and too plain to have any of the forms. */
    static boolean isPlainWord(String text) {
        if (text.length() >= CardNumbers.SHORTEST) {
            return false;
        }
        for (int at = 0; at < text.length(); at++) {
            char next = text.charAt(at);
            if (!Character.isLetterOrDigit(next) && next != '-' && next != '_') {
                return false;
            }
        }
        return true;
    }

    private void scan() {
        boolean inWord = false;
        int at = 0;
        while (at < text.length()) {
            char here = text.charAt(at);
            boolean wordy = Character.isLetterOrDigit(here);
            int end;
            if (!wordy) {
                end = atSign(here, at);
            } else if (here == 'e' && text.startsWith("yJ", at + 1)) {
                end = jwt(at);
            } else {
                end = inWord ? 0 : atWord(here, at);
            }
            inWord = wordy && end <= at;
            at = Math.max(end, at + 1);
        }
    }

    /** Like all that follow, returns where the secret ends that it hid, or 0. */
    private int atSign(char sign, int at) {
        return switch (sign) {
            case '$', '{' -> hash(at);
            default -> {
                if (sign == '-' && passage.at(at + 1) != '>') {
                    yield privateKey(at);
                }
                if (sign == ':' && text.startsWith("//", at + 1)) {
                    yield userInfo(at + 3);
                }
                // A named value is not skipped: it may be the start of a longer form, or end in the next name.
                if (at >= noNameBefore) {
                    noNameBefore = namedValue(sign, at) - 1;
                }
                yield 0;
            }
        };
    }

    private int namedValue(char sign, int at) {
        return switch (sign) {
            case ':' -> named.afterSeparator(at, 1);
            case '-' -> named.afterSeparator(at, 2);
            case '=' -> named.afterSeparator(at, text.startsWith(">", at + 1) ? 2 : 1);
            case '%' -> text.regionMatches(true, at, "%3D", 0, 3) ? named.afterSeparator(at, 3) : 0;
            case '<' -> named.inElement(at);
            case ' ' -> named.afterSpace(at);
            default -> 0;
        };
    }

    private int atWord(char first, int at) {
        return switch (first) {
            case 'B', 'b' -> Math.max(bearer(at), basic(at));
            case 'r' -> text.startsWith(REJECTED, at) ? rejectedValue(at + REJECTED.length()) : serviceKey(at);
            case 's', 'w', 'g', 'x', 'A', 'y', 'h' -> serviceKey(at);
            case 'j' -> oracleLogin(at);
            case '2', '3', '4', '5', '6' -> cardNumber(at);
            default -> 0;
        };
    }

    private int jwt(int start) {
        if (start < noJwtBefore) {
            return 0;
        }
        int header = passage.endOfRun(start, next -> next != '.' && isKeyCharacter(next));
        boolean goesOn = passage.at(header) == '.' || (header == text.length() && !passage.isWhole());
        if (!goesOn || header - start < 10) {
            noJwtBefore = header;
            return 0;
        }
        return passage.hide(start, passage.endOfRun(header, SecretForms::isKeyCharacter));
    }

    /** Not "the bearer of bad news". */
    private int bearer(int at) {
        if (!text.regionMatches(true, at, "bearer", 0, 6)) {
            return 0;
        }
        int start =
                text.startsWith("%20", at + 6) ? at + 9 : passage.endOfRun(at + 6, next -> next == ' ' || next == '\t');
        if (start == at + 6) {
            return 0;
        }
        int end = passage.endOfRun(start, next -> next > ' ' && "\"',;)]}".indexOf(next) < 0);
        int letters = passage.endOfRun(start + 1, Character::isLowerCase);
        boolean word = Character.isLetter(passage.at(start))
                && letters - start < SHORTEST_KEY
                && (letters == end || (letters == end - 1 && ".:!?".indexOf(passage.at(letters)) >= 0));
        boolean prose = word
                && (text.charAt(at) == 'b'
                        || AFTER_BEARER.contains(text.substring(start, letters).toLowerCase(Locale.ROOT)));
        return end > start && !prose ? passage.hide(start, end) : 0;
    }

    /** Not "Basic plan": what follows has to decode to a user and a password. */
    private int basic(int at) {
        if (!text.regionMatches(true, at, "basic ", 0, 6)) {
            return 0;
        }
        int start = at + 6;
        int end = passage.endOfRun(
                start, next -> next < 128 && (Character.isLetterOrDigit(next) || next == '+' || next == '/'));
        int length = end - start - ((end - start) % 4 == 1 ? 1 : 0);
        String decoded =
                new String(Base64.getDecoder().decode(text.substring(start, start + length)), StandardCharsets.UTF_8);
        boolean login = decoded.indexOf(':') >= 0 && decoded.chars().noneMatch(next -> next < ' ' || next == 0xfffd);
        return login || length > LONGEST_LOOK ? passage.hide(start, passage.endOfRun(end, next -> next == '=')) : 0;
    }

    private int serviceKey(int start) {
        if (text.length() - start < SHORTEST_KEY) {
            return 0;
        }
        for (String prefix : KEYS) {
            if (text.startsWith(prefix, start)) {
                int end = passage.endOfRun(start, SecretForms::isKeyCharacter);
                return end - start >= SHORTEST_KEY ? passage.hide(start, end) : 0;
            }
        }
        return 0;
    }

    private int hash(int start) {
        for (String prefix : HASHES) {
            if (text.startsWith(prefix, start)) {
                int end = passage.endOfRun(start + prefix.length(), next -> next > ' ' && "\"')]<&".indexOf(next) < 0);
                end -= passage.at(end - 1) == ',' ? 1 : 0;
                boolean longEnough = end - start >= (prefix.equals("{noop}") ? 7 : SHORTEST_KEY);
                return longEnough ? passage.hide(start, end) : 0;
            }
        }
        return 0;
    }

    private int privateKey(int start) {
        if (!text.startsWith("-----BEGIN ", start)) {
            return 0;
        }
        int label = passage.endOfRun(start + 11, next -> next == ' ' || Character.isLetterOrDigit(next));
        if (!text.substring(start, label).contains("PRIVATE KEY")) {
            return 0;
        }
        int footer = text.indexOf("-----END ", label);
        int last = footer < 0 ? -1 : text.indexOf("-----", footer + 5);
        return passage.hide(start, last < 0 ? text.length() : last + 5);
    }

    /** What stands before the {@code @} of an address. People leave any character of a password unescaped there. */
    private int userInfo(int start) {
        int authority = passage.endOfRun(start, next -> next > ' ' && "/?#\"".indexOf(next) < 0);
        int colon = -1;
        int sign = -1;
        for (int at = start; at < authority; at++) {
            colon = colon < 0 && text.charAt(at) == ':' ? at : colon;
            sign = text.charAt(at) == '@' ? at : sign;
        }
        boolean port = colon > 0
                && !Character.isLetter(passage.at(passage.endOfRun(colon + 1, Character::isDigit)))
                && Character.isDigit(passage.at(colon + 1));
        if (sign < 0 && colon > 0 && !port && passage.at(start) != '[') {
            sign = authority == text.length() && !passage.isWhole() ? authority : nextAtSign(authority);
        }
        return sign > start ? passage.hide(start, sign) : 0;
    }

    private int oracleLogin(int at) {
        String prefix = "jdbc:oracle:thin:";
        int sign = text.startsWith(prefix, at) ? nextAtSign(at) : -1;
        return sign > at + prefix.length() ? passage.hide(at + prefix.length(), sign) : 0;
    }

    private int nextAtSign(int from) {
        for (int at = from; at < from + LONGEST_LOOK && passage.at(at) > ' '; at++) {
            if (text.charAt(at) == '@') {
                return at;
            }
        }
        return -1;
    }

    private int rejectedValue(int start) {
        int end = text.indexOf("]; codes [", start);
        return end == start + 4 && text.startsWith("null", start)
                ? end
                : passage.hide(start, end < 0 ? text.length() : end);
    }

    private int cardNumber(int start) {
        boolean fraction = passage.at(start - 1) == '.' && Character.isDigit(passage.at(start - 2));
        int end = fraction ? 0 : CardNumbers.endOf(text, start);
        return end == 0 ? 0 : passage.hide(start, end);
    }

    private static boolean isKeyCharacter(int next) {
        return next < 128 && (Character.isLetterOrDigit(next) || next == '-' || next == '_' || next == '.');
    }
}
