package dev.decorators.weaving;

import static java.lang.annotation.ElementType.METHOD;
import static java.lang.annotation.RetentionPolicy.RUNTIME;

import java.lang.annotation.Retention;
import java.lang.annotation.Target;

/** Put by the weaver on exactly the methods that it leads to {@link WovenCalls}. Never write it by hand. */
@Retention(RUNTIME)
@Target(METHOD)
public @interface Woven {}
