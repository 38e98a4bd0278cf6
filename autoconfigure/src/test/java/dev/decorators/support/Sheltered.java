package dev.decorators.support;

/** A base class with a method whose result has a type that other packages cannot name. */
public class Sheltered {

    public String run() {
        return context().name();
    }

    protected Context context() {
        return new Context("inside");
    }

    record Context(String name) {}
}
