package dev.decorators.benchmarks;

/** Work that fails on its first attempt and never again, so that {@link Proof}'s call shows a retry. */
abstract class Flaky implements Work {

    private boolean tried;

    int attempt(int number) {
        if (!tried) {
            tried = true;
            throw new IllegalStateException("This was not retried");
        }
        return number + 1;
    }
}
