/**
 * {@link dev.decorators.resilience.Retried}, {@link dev.decorators.resilience.TimeLimited} and
 * {@link dev.decorators.resilience.Recovered}: calls that survive a partner who fails or hangs.
 */
@NullMarked
package dev.decorators.resilience;

import org.jspecify.annotations.NullMarked;
