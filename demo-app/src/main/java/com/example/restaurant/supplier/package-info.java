/** A flaky supplier, and its HTTP route. */
@NullMarked
package com.example.restaurant.supplier;

import org.jspecify.annotations.NullMarked;
