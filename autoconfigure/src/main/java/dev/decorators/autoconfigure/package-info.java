/** The wiring. Only the name of {@link dev.decorators.autoconfigure.DecoratorsAutoConfiguration} is promised to users. */
@NullMarked
package dev.decorators.autoconfigure;

import org.jspecify.annotations.NullMarked;
