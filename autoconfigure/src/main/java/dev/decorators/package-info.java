/**
 * What the author of a decorator needs. Start at {@link dev.decorators.Decorator}.
 */
@NullMarked
package dev.decorators;

import org.jspecify.annotations.NullMarked;
