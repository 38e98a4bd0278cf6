/** Internal: the way into a chain through Spring's proxies. Not promised to users. */
@NullMarked
package dev.decorators.proxy;

import org.jspecify.annotations.NullMarked;
