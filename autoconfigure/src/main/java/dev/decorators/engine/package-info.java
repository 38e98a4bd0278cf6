/**
 * Internal: folds stacks of decorators into functions, and holds their state. The fold is in
 * {@link dev.decorators.engine.ChainBuilder}. Not promised to users.
 */
@NullMarked
package dev.decorators.engine;

import org.jspecify.annotations.NullMarked;
