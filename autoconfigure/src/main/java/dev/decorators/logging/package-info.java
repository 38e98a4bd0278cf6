/** {@link dev.decorators.logging.Logged}, {@link dev.decorators.logging.Traced} and {@link dev.decorators.logging.Quietly}. */
@NullMarked
package dev.decorators.logging;

import org.jspecify.annotations.NullMarked;
