/** Internal: finds which decorators reach which method, in which order. Not promised to users. */
@NullMarked
package dev.decorators.stack;

import org.jspecify.annotations.NullMarked;
