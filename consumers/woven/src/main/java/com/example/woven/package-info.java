/** An application in weaving mode. */
@NullMarked
package com.example.woven;

import org.jspecify.annotations.NullMarked;
