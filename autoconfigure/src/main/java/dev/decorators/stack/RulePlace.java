package dev.decorators.stack;

/**
 * Where a use that a rule adds comes from.
 *
 * @param rule the rule's property, such as {@code decorators.rules[0]}
 */
public record RulePlace(String rule, Aim aim) {

    /** How closely a pointcut picks out a method that it matches. */
    public enum Aim {
        /** By a package or a pattern. */
        WIDE,
        /** By the name of its class or of a supertype. */
        CLASS,
        /** By its name, or by an annotation on it. */
        METHOD
    }

    /** Whether the program is right without the use, and a rule placed it with no closer aim than this. */
    public static boolean isIncidental(Use use, Aim closest) {
        return !use.type().isVital() && use.place() instanceof RulePlace place && place.aim.compareTo(closest) <= 0;
    }

    @Override
    public String toString() {
        return rule;
    }
}
