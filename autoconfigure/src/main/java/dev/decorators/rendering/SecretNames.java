package dev.decorators.rendering;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Knows a secret by its name, in whole words of any casing. */
final class SecretNames {

    /** A key that is longer is not searched, and counts as secret. */
    static final int LONGEST = 256;

    private static final int MAX_REMEMBERED = 4_096;

    /** A last word that makes the name say something about a secret: {@code tokenCount}. */
    private static final Set<String> DESCRIBING = setOf(
            "count length size type kind id ids at in on until date time timestamp"
                    + " expiry expiration expires expired ttl timeout lifetime validity age policy endpoint status enabled"
                    + " required strength limit attempts retries millis ms seconds minutes hours days format algorithm encoder"
                    + " provider service repository store domain usage used version issuer scope scopes budget consent state mode level");

    /** Harmless straight after the secret's name: {@code tokenUri}, but not {@code passwordResetUri}. */
    private static final Set<String> ADDRESSES = setOf("url uri path file");

    private static final Set<String> LINKING = setOf("by for from with of and or using");
    private static final Set<String> COUNTING = setOf("max min num total");

    /** What makes another word of a secret's name: secretary, tokenizer, passwordless. */
    private static final List<String> DERIVING = List.of(
            "ary", "ari", "iz", "ise", "isa", "ism", "less", "ly", "ion", "ive", "ing", "ed", "omics", "cutter");

    /** What is run together with a short name such as {@code pin}, which hides in too many words to be searched for. */
    private static final Set<String> JOINED =
            setOf("user admin db customer card account my new old current raw plain sms code number no hash value");

    private static final Set<String> MAYBE_SECRET = setOf("key keys signature sig nonce session ticket salt hmac auth");
    private static final Set<String> LOOKUP_KEYS =
            setOf("idempotency cache partition object primary foreign public routing sort row business message");

    /** Methods that are given a secret rather than asked for one. */
    private static final Set<String> HANDLING = setOf("change update reset set save store validate verify check parse"
            + " decode revoke delete remove invalidate expire purge count send request forgot introspect is has");

    private static final Set<String> NAME_HOLDERS = setOf("name key first left header field property param parameter"
            + " attribute setting option variable label path type k t1");
    private static final Set<String> VALUE_HOLDERS = setOf("value values val second right v t2");
    private static final Set<String> VAGUE =
            setOf("value val raw text plain plaintext input content data bytes chars hash encoded candidate <set-?>");

    private static final Set<String> LOOKING_UP =
            setOf("get find read load fetch lookup resolve require put set remove");

    private final List<String> names;
    private final List<String> defaults;
    private final Map<String, Meaning> remembered = new ConcurrentHashMap<>();

    /** @param defaults the names that a last word can make harmless. Who adds {@code tax} means {@code taxId} too. */
    SecretNames(List<String> names, List<String> defaults) {
        this.defaults = defaults;
        this.names = names.stream()
                .map(name -> String.join("", wordsOf(name)))
                .filter(name -> !name.isEmpty())
                .toList();
    }

    /** For a parameter, a field or a key. */
    Secrecy of(String name) {
        return name.length() > LONGEST ? Secrecy.NAMED : meaningOf(name).secrecy;
    }

    /** For a key of any type, or the name in a holder of a name and a value. */
    Secrecy ofKey(@Nullable Object key) {
        if (key instanceof CharSequence text) {
            return text.length() > LONGEST ? Secrecy.NAMED : of(text.toString());
        }
        return key instanceof Enum<?> constant ? of(constant.name()) : Secrecy.NONE;
    }

    /** For what a method yields: a token for {@code createToken}, but a user for {@code findByToken}. */
    Secrecy ofResult(String method) {
        List<String> words = wordsOf(method).stream()
                .takeWhile(word -> word.equals("and") || word.equals("or") || !LINKING.contains(word))
                .toList();
        Secrecy secrecy = of(words);
        return secrecy.hidesAny(String.class) && HANDLING.contains(words.get(0)) ? Secrecy.IF_TEXT : secrecy;
    }

    /** Whether a field or parameter of this name may say what its neighbour, the {@link #holdsValue value}, is. */
    boolean holdsName(String name) {
        return name.length() <= LONGEST && meaningOf(name).holdsName;
    }

    boolean holdsValue(String name) {
        return name.length() <= LONGEST && meaningOf(name).holdsValue;
    }

    /** Whether a method of this name yields the value that its argument names: {@code getHeader}, {@code property}. */
    static boolean isLookup(String method) {
        List<String> words = wordsOf(method);
        return !words.isEmpty()
                && (LOOKING_UP.contains(words.get(0))
                        || NAME_HOLDERS.contains(method)
                        || VALUE_HOLDERS.contains(words.get(0)));
    }

    /** Whether the name leaves it to its method or class to say what it holds. */
    static boolean isVague(String name) {
        return name.length() == 1 || VAGUE.contains(name);
    }

    private Meaning meaningOf(String name) {
        Meaning meaning = remembered.get(name);
        if (meaning == null) {
            List<String> words = wordsOf(name);
            String last = words.isEmpty() || name.length() <= 2 ? name : words.get(words.size() - 1);
            meaning = new Meaning(of(words), NAME_HOLDERS.contains(last), VALUE_HOLDERS.contains(last));
            if (remembered.size() >= MAX_REMEMBERED) {
                remembered.clear();
            }
            remembered.put(name, meaning);
        }
        return meaning;
    }

    private Secrecy of(List<String> words) {
        if (words.isEmpty()) {
            return Secrecy.NONE;
        }
        String last = words.get(words.size() - 1);
        for (int first = 0; first < words.size(); first++) {
            for (String name : names) {
                int end = endOf(name, words, first);
                if (end > 0 && !describes(name, words.subList(end, words.size()))) {
                    boolean counted = last.equals("tokens") || COUNTING.contains(words.get(0));
                    return counted && name.equals("token") ? Secrecy.UNLESS_NUMBER : Secrecy.NAMED;
                }
            }
        }
        boolean shortForPassword = last.equals("pw")
                || (last.equals("pass") && (words.size() == 1 || JOINED.contains(words.get(words.size() - 2))));
        if (shortForPassword && names.contains("password")) {
            return Secrecy.IF_TEXT;
        }
        if (words.equals(List.of("code"))
                || (MAYBE_SECRET.contains(last) && Collections.disjoint(words, LOOKUP_KEYS))) {
            return Secrecy.IF_RANDOM;
        }
        return last.equals("id") || last.equals("ids") || words.contains("order") ? Secrecy.ID : Secrecy.NONE;
    }

    /** The index after the words that spell the name from {@code first} on, or 0. */
    private int endOf(String name, List<String> words, int first) {
        int spelt = 0;
        for (int index = first; index < words.size(); index++) {
            String word = words.get(index);
            int left = name.length() - spelt;
            boolean plural = word.length() == left + 1 && word.charAt(left) == 's';
            // In SECRETvalue, the name's last capital was taken for the start of a word.
            boolean splitEarly = left == 1 && spelt > 3;
            if ((word.length() == left || plural || splitEarly) && name.regionMatches(spelt, word, 0, left)) {
                return index + 1;
            }
            if (!name.startsWith(word, spelt)) {
                break;
            }
            spelt += word.length();
        }
        return isRunTogether(name, words.get(first)) ? first + 1 : 0;
    }

    /** {@code userpassword} and {@code PINCODE}, which have no mark between their words. */
    private boolean isRunTogether(String name, String word) {
        int at = word.indexOf(name);
        if (at < 0) {
            return false;
        }
        String before = word.substring(0, at);
        String after = word.substring(at + name.length());
        if (name.length() < 5 && !name.equals("pwd")) {
            return (before.isEmpty() || JOINED.contains(before)) && (after.isEmpty() || JOINED.contains(after));
        }
        boolean derived = !after.startsWith("edit") && DERIVING.stream().anyMatch(after::startsWith);
        return !derived && !describes(name, List.of(after));
    }

    private boolean describes(String name, List<String> after) {
        if (after.isEmpty() || !defaults.contains(name) || !Collections.disjoint(after, LINKING)) {
            return false;
        }
        String last = after.get(after.size() - 1);
        // Vault's secret id is a password, and the id of a session's cookie is the session.
        if (last.equals("id") && (name.equals("secret") || name.equals("cookie"))) {
            return false;
        }
        return DESCRIBING.contains(last) || (after.size() == 1 && ADDRESSES.contains(last));
    }

    /** In lower case: {@code APIKey_v2} is api, key, v and 2. */
    static List<String> wordsOf(String name) {
        List<String> words = new ArrayList<>();
        int start = 0;
        for (int at = 0; at <= name.length(); at++) {
            boolean gap = at == name.length() || !Character.isLetterOrDigit(name.charAt(at));
            if (gap || (at > start && startsWord(name, at))) {
                if (at > start) {
                    words.add(name.substring(start, at).toLowerCase(Locale.ROOT));
                }
                start = gap ? at + 1 : at;
            }
        }
        return words;
    }

    private static boolean startsWord(String name, int at) {
        char before = name.charAt(at - 1);
        char here = name.charAt(at);
        if (Character.isDigit(before) != Character.isDigit(here)) {
            return true;
        }
        // The last capital of APIKey starts a word; that of PINs does not.
        boolean plural = name.startsWith("s", at + 1) && !isLowerCase(name, at + 2);
        return Character.isUpperCase(here)
                && (!Character.isUpperCase(before) || (isLowerCase(name, at + 1) && !plural));
    }

    private static boolean isLowerCase(String name, int at) {
        return at < name.length() && Character.isLowerCase(name.charAt(at));
    }

    private static Set<String> setOf(String words) {
        return Set.of(words.split(" "));
    }

    private record Meaning(Secrecy secrecy, boolean holdsName, boolean holdsValue) {}
}
