/** {@link dev.decorators.cache.Memoized}, and {@link dev.decorators.cache.Memos} to make it forget. */
@NullMarked
package dev.decorators.cache;

import org.jspecify.annotations.NullMarked;
