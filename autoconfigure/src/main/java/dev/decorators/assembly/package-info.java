/** Internal: puts the parts together and takes them through an application's start. Not promised to users. */
@NullMarked
package dev.decorators.assembly;

import org.jspecify.annotations.NullMarked;
