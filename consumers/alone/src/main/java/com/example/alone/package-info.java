/** An application with nothing but the starter. */
@NullMarked
package com.example.alone;

import org.jspecify.annotations.NullMarked;
