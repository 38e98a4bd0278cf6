/** Internal: the way into a chain through code that AspectJ has woven. Not promised to users. */
@NullMarked
package dev.decorators.weaving;

import org.jspecify.annotations.NullMarked;
