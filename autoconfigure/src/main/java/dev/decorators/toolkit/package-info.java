/** What several decorators need, yours among them: durations, supertypes, lazy state and the object behind a proxy. */
@NullMarked
package dev.decorators.toolkit;

import org.jspecify.annotations.NullMarked;
