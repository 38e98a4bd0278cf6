/** {@link dev.decorators.metrics.Timed} and {@link dev.decorators.metrics.Profiled}. */
@NullMarked
package dev.decorators.metrics;

import org.jspecify.annotations.NullMarked;
