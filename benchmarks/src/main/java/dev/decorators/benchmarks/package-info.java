/** Measures decorators beside the annotations that they replace. {@link dev.decorators.benchmarks.Main} runs it all. */
@NullMarked
package dev.decorators.benchmarks;

import org.jspecify.annotations.NullMarked;
