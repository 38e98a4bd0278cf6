package dev.decorators.problem;

/** What follows from a problem that is not fatal anyway. */
public enum Misuse {
    /** Log it, and list it in the endpoint. */
    WARN,
    /** Stop the start. */
    FAIL,
    /** Say nothing. */
    IGNORE
}
