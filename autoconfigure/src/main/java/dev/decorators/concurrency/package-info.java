/** {@link dev.decorators.concurrency.Locked}: one caller at a time. */
@NullMarked
package dev.decorators.concurrency;

import org.jspecify.annotations.NullMarked;
