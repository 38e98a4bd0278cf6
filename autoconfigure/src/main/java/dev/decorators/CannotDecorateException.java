package dev.decorators;

/** Thrown from {@link Decorator#decorate} to stop the start. The library adds the annotation and the method. */
public final class CannotDecorateException extends RuntimeException {

    private static final long serialVersionUID = 1L;

    private final String action;

    /**
     * @param reason continues "@Timed on Shop.buy cannot run, because …"
     * @param action a sentence that says what to do
     */
    public CannotDecorateException(String reason, String action) {
        super(reason);
        this.action = action;
    }

    /** What to do about it. */
    public String action() {
        return action;
    }
}
