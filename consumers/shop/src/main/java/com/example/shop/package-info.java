/** A web application that has decorators beside the libraries that users already have. */
@NullMarked
package com.example.shop;

import org.jspecify.annotations.NullMarked;
