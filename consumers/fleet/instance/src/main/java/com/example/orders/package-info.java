/** The application of which a fleet is made. */
@NullMarked
package com.example.orders;

import org.jspecify.annotations.NullMarked;
