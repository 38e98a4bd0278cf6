/** For testing a decorator without a Spring context. */
@NullMarked
package dev.decorators.test;

import org.jspecify.annotations.NullMarked;
