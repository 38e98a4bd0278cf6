/** Internal: {@code decorators.rules}, which decorate beans without touching their source. Not promised to users. */
@NullMarked
package dev.decorators.rules;

import org.jspecify.annotations.NullMarked;
