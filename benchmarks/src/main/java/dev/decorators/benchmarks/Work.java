package dev.decorators.benchmarks;

/** The trivial method that every side wraps. */
public interface Work {

    int work(int number);
}
