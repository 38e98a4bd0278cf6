/** {@link dev.decorators.observation.Observed}: a timer and a span for each call. */
@NullMarked
package dev.decorators.observation;

import org.jspecify.annotations.NullMarked;
