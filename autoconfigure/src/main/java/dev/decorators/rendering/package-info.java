/**
 * Turns a call's values and failures into text that is safe to write anywhere. Start at
 * {@link dev.decorators.rendering.Renderer}.
 */
@NullMarked
package dev.decorators.rendering;

import org.jspecify.annotations.NullMarked;
