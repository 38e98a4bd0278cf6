/** The menu, the orders and their HTTP routes. */
@NullMarked
package com.example.restaurant.orders;

import org.jspecify.annotations.NullMarked;
