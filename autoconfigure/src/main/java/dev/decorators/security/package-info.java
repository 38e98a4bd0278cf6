/** {@link dev.decorators.security.Authenticated}: who may call a method. */
@NullMarked
package dev.decorators.security;

import org.jspecify.annotations.NullMarked;
