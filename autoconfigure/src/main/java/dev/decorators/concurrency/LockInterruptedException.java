package dev.decorators.concurrency;

/** The thread was interrupted while it waited for a lock. Its flag is still set, and the method has not run. */
public class LockInterruptedException extends RuntimeException {

    private static final long serialVersionUID = 1L;

    public LockInterruptedException(String message, Throwable cause) {
        super(message, cause);
    }
}
