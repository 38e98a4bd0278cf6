package dev.decorators.concurrency;

/** The lock did not come free within {@link Locked#timeout}. The method has not run. */
public class LockTimeoutException extends RuntimeException {

    private static final long serialVersionUID = 1L;

    public LockTimeoutException(String message) {
        super(message);
    }
}
