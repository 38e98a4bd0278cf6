/** The till, with two decorators of the restaurant's own. */
@NullMarked
package com.example.restaurant.till;

import org.jspecify.annotations.NullMarked;
