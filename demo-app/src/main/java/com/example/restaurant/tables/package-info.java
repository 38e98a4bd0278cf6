/** The tables, whose beans call their own decorated methods. */
@NullMarked
package com.example.restaurant.tables;

import org.jspecify.annotations.NullMarked;
