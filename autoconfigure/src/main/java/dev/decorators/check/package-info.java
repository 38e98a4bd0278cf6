/** Internal: finds decorators that cannot work. Not promised to users. */
@NullMarked
package dev.decorators.check;

import org.jspecify.annotations.NullMarked;
