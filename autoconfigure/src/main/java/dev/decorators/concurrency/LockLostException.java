package dev.decorators.concurrency;

import java.util.ConcurrentModificationException;

/**
 * A distributed lock was lost while the method ran, so another caller may have run beside it. The method's work is
 * done, and is not undone.
 */
public class LockLostException extends ConcurrentModificationException {

    private static final long serialVersionUID = 1L;

    public LockLostException(String message) {
        super(message);
    }
}
