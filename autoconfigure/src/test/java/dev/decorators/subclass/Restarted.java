package dev.decorators.subclass;

import dev.decorators.support.Mark;

/** A bean that a test loads in a class loader of its own. */
public class Restarted implements Runnable {

    @Override
    public void run() {
        work();
    }

    @Mark
    void work() {}
}
