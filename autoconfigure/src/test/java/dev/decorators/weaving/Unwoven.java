package dev.decorators.weaving;

import dev.decorators.support.Door;

/** Kept from the weaver by the tests' own aop.xml, and by the build. */
class Unwoven {

    @Door
    public void run() {}
}
