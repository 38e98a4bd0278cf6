package dev.decorators.rendering;

import java.util.Locale;
import java.util.Set;

/**
 * Finds the values that follow a secret's name in a text: in a query, JSON, XML, a header, a command line or what a
 * {@code toString} wrote. Each method returns where the value ends that it hid, or 0.
 */
final class NamedValues {

    private static final int LONGEST_NAME = 80;
    private static final int LONGEST_TAG = 256;
    private static final Set<String> EMPTY = Set.of("", "true", "false", "null", Renderer.MASK, "[PROTECTED]");
    private static final Set<String> SCHEMES = Set.of("bearer", "basic", "digest", "token", "apikey", "negotiate");
    private static final Set<String> ANNOUNCING = Set.of("name", "key", "type");

    private final Passage passage;
    private final String text;
    private final SecretNames names;
    private final Set<String> marked;

    /** What {@code "name": "password"} said about the {@code "value"} that is still to come. */
    private Secrecy announced = Secrecy.NONE;

    NamedValues(Passage passage, SecretNames names, Set<String> marked) {
        this.passage = passage;
        this.text = passage.text();
        this.names = names;
        this.marked = marked;
    }

    /** {@code password=x}, {@code "password": "x"}, {@code user[password]=x}. */
    int afterSeparator(int separator, int length) {
        int end = separator;
        while (separator - end < 4 && " \t\"'\\])".indexOf(passage.at(end - 1)) >= 0) {
            end--;
        }
        int start = startOfName(end);
        int value = passage.endOfRun(separator + length, Character::isWhitespace);
        if (start == end || value == text.length() || Character.isDigit(passage.at(end - 1)) && end - start < 3) {
            return 0;
        }
        String name = text.substring(start, end);
        Secrecy secrecy = marked.contains(name) ? Secrecy.MARKED : names.of(name);
        if (announced != Secrecy.NONE && name.regionMatches(true, 0, "value", 0, 5)) {
            secrecy = announced;
            announced = Secrecy.NONE;
        } else if (ANNOUNCING.contains(name.toLowerCase(Locale.ROOT))) {
            announced = names.of(wordAt(value));
        }
        if (secrecy.compareTo(Secrecy.IF_RANDOM) < 0 || text.startsWith(SecretForms.REJECTED, value)) {
            return 0;
        }
        return hide(secrecy, value, layoutAt(start, separator));
    }

    /** {@code --password x}, and {@code password 'x'} as SQL and many messages have it. */
    int afterSpace(int space) {
        char next = passage.at(space + 1);
        if (next == '=' || next == ':' || next == '-' || next <= ' ') {
            return 0;
        }
        int start = startOfName(space);
        if (start == space || !(next == '\'' || next == '"' || text.startsWith("--", start))) {
            return 0;
        }
        Secrecy secrecy = names.of(text.substring(start, space));
        return secrecy.hidesAny(String.class) ? hide(secrecy, space + 1, Layout.PROSE) : 0;
    }

    /** {@code <password>x</password>}. */
    int inElement(int open) {
        int name = passage.endOfRun(open + 1, next -> isNameCharacter(next) || next == ':');
        if (name == open + 1 || name - open > LONGEST_NAME) {
            return 0;
        }
        String tag = text.substring(open + 1, name);
        int close = name;
        while (close - name < LONGEST_TAG && passage.at(close) != '>' && passage.at(close) != '<') {
            close++;
        }
        if (passage.at(close) != '>'
                || passage.at(close - 1) == '/'
                || !names.of(tag).hidesAny(String.class)) {
            return 0;
        }
        int end = text.indexOf("</" + tag, close);
        return hideUnlessEmpty(Secrecy.NAMED, close + 1, end < 0 ? text.length() : end);
    }

    private int hide(Secrecy secrecy, int start, Layout layout) {
        int quote = passage.endOfRun(start, next -> next == '\\');
        if (secrecy == Secrecy.IF_RANDOM) {
            int from = isQuote(passage.at(quote)) ? quote + 1 : start;
            int end = from;
            while (end - from < LONGEST_TAG
                    && (isNameCharacter(passage.at(end)) || "+/%".indexOf(passage.at(end)) >= 0)) {
                end++;
            }
            boolean random = RandomText.isRandom(text.substring(from, end).replace('%', '-'));
            return random ? passage.hide(from, Math.max(end, endOfBare(from, Layout.PROSE))) : 0;
        }
        if (isQuote(passage.at(quote))) {
            return hideUnlessEmpty(secrecy, quote + 1, endOfQuoted(quote, quote - start));
        }
        int word = passage.endOfRun(start, Character::isLetter);
        boolean scheme = passage.at(word) == ' '
                && SCHEMES.contains(text.substring(start, word).toLowerCase(Locale.ROOT));
        return hideUnlessEmpty(secrecy, start, endOfBare(scheme ? word + 1 : start, layout));
    }

    private int hideUnlessEmpty(Secrecy secrecy, int start, int end) {
        String value = text.substring(start, end);
        boolean count = secrecy == Secrecy.UNLESS_NUMBER && value.chars().allMatch(Character::isDigit);
        return count || (secrecy != Secrecy.MARKED && EMPTY.contains(value)) ? end : passage.hide(start, end);
    }

    /** @param escapes the backslashes before the opening quote, which JSON inside JSON has */
    private int endOfQuoted(int open, int escapes) {
        int backslashes = 0;
        for (int at = open + 1; at < text.length(); at++) {
            char here = text.charAt(at);
            boolean closes = here == text.charAt(open) && backslashes % (2 * escapes + 2) == escapes;
            // A toString does not escape the quotes in a value, nor SQL with a backslash.
            if (closes && !Character.isLetterOrDigit(passage.at(at + 1)) && passage.at(at + 1) != '\'') {
                return at - escapes;
            }
            backslashes = here == '\\' ? backslashes + 1 : 0;
        }
        return text.length();
    }

    /** A value without quotes. Whatever it opens, it takes along. */
    private int endOfBare(int start, Layout layout) {
        int depth = 0;
        boolean structure = "[{".indexOf(passage.at(start)) >= 0;
        for (int at = start; at < text.length(); at++) {
            char here = text.charAt(at);
            if ("[{(".indexOf(here) >= 0) {
                depth++;
            } else if (depth > 0 && "]})".indexOf(here) >= 0) {
                depth--;
            } else if (depth > 0 && structure && here == '"') {
                at = endOfQuoted(at, 0);
            } else if (depth == 0 && ends(at, layout)) {
                return at;
            }
        }
        return text.length();
    }

    private boolean ends(int at, Layout layout) {
        char here = text.charAt(at);
        char next = passage.at(at + 1);
        if (here == '\n' || here == '\r' || layout == Layout.HEADER) {
            return here == '\n' || here == '\r';
        }
        return switch (here) {
            case ' ', '\t' -> layout == Layout.PROSE || startsPair(at + 1);
            case ',', ';' -> next <= ' ' || isQuote(next) || startsPair(at + 1);
            case '&' -> next == 0 || startsPair(at + 1);
            case ']', '}', ')', '"', '\'' -> next <= ' ' || ",;]})".indexOf(next) >= 0;
            default -> false;
        };
    }

    private boolean startsPair(int at) {
        int end = passage.endOfRun(at, NamedValues::isNameCharacter);
        return end > at && (passage.at(end) == '=' || text.startsWith("->", end - 1));
    }

    private Layout layoutAt(int name, int separator) {
        char before = passage.at(name - 1);
        int indent = name;
        while (name - indent < LONGEST_NAME && (passage.at(indent - 1) == ' ' || passage.at(indent - 1) == '\t')) {
            indent--;
        }
        if (text.charAt(separator) == ':' && (indent == 0 || passage.at(indent - 1) == '\n')) {
            return Layout.HEADER;
        }
        // As in a database's "Key (token)=(x) already exists".
        if (passage.at(separator - 1) == ')') {
            return Layout.PROSE;
        }
        boolean listed = "[{(,;\n".indexOf(before) >= 0 || (before == ' ' && ",;".indexOf(passage.at(name - 2)) >= 0);
        return listed ? Layout.LIST : Layout.PROSE;
    }

    private int startOfName(int end) {
        int start = end;
        while (end - start < LONGEST_NAME && isNameCharacter(passage.at(start - 1))) {
            start--;
        }
        return start;
    }

    private String wordAt(int value) {
        int start = passage.endOfRun(value, next -> next == '\\' || isQuote(next));
        return text.substring(
                start, Math.min(passage.endOfRun(start, NamedValues::isNameCharacter), start + LONGEST_NAME));
    }

    private static boolean isQuote(int next) {
        return next == '"' || next == '\'';
    }

    private static boolean isNameCharacter(int next) {
        return Character.isLetterOrDigit(next) || next == '_' || next == '-' || next == '.';
    }

    /** What ends a value that has no quotes. */
    private enum Layout {
        /** A space. */
        PROSE,
        /** The next member or the closing bracket, so the value may have spaces. */
        LIST,
        /** The end of the line. */
        HEADER
    }
}
