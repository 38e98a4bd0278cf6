package dev.decorators.resilience;

/**
 * A call was given up at its {@link TimeLimited time limit}. Part of its work may have been done. What a blocking
 * method threw when it was interrupted is among the {@linkplain #getSuppressed() suppressed} exceptions.
 */
public class TimeLimitException extends RuntimeException {

    private static final long serialVersionUID = 1L;

    public TimeLimitException(String message) {
        super(message);
    }
}
