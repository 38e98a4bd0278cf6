package dev.decorators.benchmarks;

import java.util.concurrent.CompletableFuture;

/** Takes the value of a future that is already complete. */
record Awaiting(Later later) implements Work {

    @Override
    public int work(int number) {
        return later.work(number).join();
    }

    interface Later {
        CompletableFuture<Integer> work(int number);
    }
}
