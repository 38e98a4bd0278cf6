package dev.decorators.weaving;

import java.lang.annotation.Retention;
import java.lang.annotation.Target;
import static java.lang.annotation.RetentionPolicy.RUNTIME;
import static java.lang.annotation.ElementType.METHOD;

/** Put by the weaver on exactly the methods that it leads to {@link WovenCalls}. Never write it by hand. */
@Retention(RUNTIME)
@Target(METHOD)
public @interface Woven {}
