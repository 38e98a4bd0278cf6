/** Internal: one implementation of {@link dev.decorators.Outcome} per kind of result. Not promised to users. */
@NullMarked
package dev.decorators.outcome;

import org.jspecify.annotations.NullMarked;
