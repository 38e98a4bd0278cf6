/** Internal: the Actuator endpoint {@code decorators}. Its routes and JSON are promised to users; its classes are not. */
@NullMarked
package dev.decorators.actuate;

import org.jspecify.annotations.NullMarked;
