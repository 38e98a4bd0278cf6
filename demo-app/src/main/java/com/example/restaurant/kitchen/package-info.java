/** The kitchen and its equipment. */
@NullMarked
package com.example.restaurant.kitchen;

import org.jspecify.annotations.NullMarked;
