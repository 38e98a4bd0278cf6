/** Internal: the {@link dev.decorators.Decorators} bean. Not promised to users. */
@NullMarked
package dev.decorators.manual;

import org.jspecify.annotations.NullMarked;
