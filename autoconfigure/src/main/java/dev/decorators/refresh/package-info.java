/** Internal: follows properties that Spring Cloud changes while the application runs. */
@NullMarked
package dev.decorators.refresh;

import org.jspecify.annotations.NullMarked;
