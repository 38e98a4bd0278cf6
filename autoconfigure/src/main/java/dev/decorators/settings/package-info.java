/** Internal: reads {@code decorators.*} properties and attributes given as text. Not promised to users. */
@NullMarked
package dev.decorators.settings;

import org.jspecify.annotations.NullMarked;
