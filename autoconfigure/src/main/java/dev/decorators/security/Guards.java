package dev.decorators.security;

import dev.decorators.DecoratedMethod;
import dev.decorators.Invoker;

/** Makes the guards of one application, from whatever tells it who is calling. */
interface Guards {

    /** Lets through to {@code next} only the callers whom the annotation admits. */
    Invoker guard(Authenticated annotation, DecoratedMethod method, Invoker next);

    Rights rights();
}
