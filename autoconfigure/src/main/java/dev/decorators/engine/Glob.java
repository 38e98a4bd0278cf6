package dev.decorators.engine;

import dev.decorators.stack.MethodStack;

/**
 * A pattern in which {@code *} is any text, {@code ?} is any one character, and all else is itself. Matching takes at
 * most the product of the two lengths, whatever the pattern.
 */
public record Glob(String pattern) {

    private static final int MAX_LENGTH = 500;

    /** @throws IllegalArgumentException if the pattern is blank, too long, or not fit for one line of a log */
    public Glob {
        if (pattern.length() > MAX_LENGTH) {
            throw new IllegalArgumentException(
                    "'match' has " + pattern.length() + " characters; the limit is " + MAX_LENGTH);
        }
        if (pattern.isBlank()) {
            throw new IllegalArgumentException("'match' is empty; leave it out to reach every method");
        }
        if (pattern.chars().anyMatch(c -> Character.isISOControl(c) || c == 0x2028 || c == 0x2029)) {
            throw new IllegalArgumentException("'match' has a control character, which no method's name has");
        }
    }

    /** Whether it matches {@code Class.method}, or the same with the class's package, nested by {@code $} or a dot. */
    boolean reaches(MethodStack stack) {
        if (matches(stack.name())) {
            return true;
        }
        String qualified = stack.type().getName() + "." + stack.method().getName();
        return mayNamePackage() && (matches(qualified) || matches(qualified.replace('$', '.')));
    }

    /** Whether it matches a method's name that has its class's simple or qualified name in front. */
    public boolean matchesName(String name) {
        return (name.indexOf('.') == name.lastIndexOf('.') || mayNamePackage()) && matches(name);
    }

    /** {@code *.order*} means the methods that start so, and must not reach all of {@code com.acme.orders}. */
    private boolean mayNamePackage() {
        boolean anchored = !pattern.startsWith("*") && !pattern.startsWith("?");
        return anchored || pattern.indexOf('.') != pattern.lastIndexOf('.');
    }

    public boolean matches(String text) {
        int at = 0;
        int star = -1;
        int resume = 0;
        for (int read = 0; read < text.length(); ) {
            boolean more = at < pattern.length();
            if (more && pattern.charAt(at) == '*') {
                star = at++;
                resume = read;
            } else if (more && (pattern.charAt(at) == '?' || pattern.charAt(at) == text.charAt(read))) {
                at++;
                read++;
            } else if (star >= 0) {
                at = star + 1;
                read = ++resume;
            } else {
                return false;
            }
        }
        return pattern.substring(at).chars().allMatch(c -> c == '*');
    }
}
