/** {@link dev.decorators.console.Colorize}: status lines in colour. */
@NullMarked
package dev.decorators.console;

import org.jspecify.annotations.NullMarked;
