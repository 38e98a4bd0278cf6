/** Internal. The way in through a generated subclass of each bean that Spring constructs. */
@NullMarked
package dev.decorators.subclass;

import org.jspecify.annotations.NullMarked;
