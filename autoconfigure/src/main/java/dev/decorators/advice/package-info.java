/** Internal. The advice of Spring and other libraries on a bean's methods, and the decorators' safe place in it. */
@NullMarked
package dev.decorators.advice;

import org.jspecify.annotations.NullMarked;
