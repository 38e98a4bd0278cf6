/** Internal: collects what is wrong with an application's decorators and reports it. Not promised to users. */
@NullMarked
package dev.decorators.problem;

import org.jspecify.annotations.NullMarked;
