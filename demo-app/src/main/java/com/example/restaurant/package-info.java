/** A small restaurant that uses the starter as any application would. */
@NullMarked
package com.example.restaurant;

import org.jspecify.annotations.NullMarked;
