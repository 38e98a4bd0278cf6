/** {@link dev.decorators.transaction.Transacted}: transactions that roll back on any failure. */
@NullMarked
package dev.decorators.transaction;

import org.jspecify.annotations.NullMarked;
