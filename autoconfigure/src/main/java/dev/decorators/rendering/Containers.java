package dev.decorators.rendering;

import java.lang.reflect.Array;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;

/** One way to go through arrays, collections, maps and the JDK's holders of one value. */
final class Containers {

    private Containers() {}

    /** A map's elements are its entries. Not for a lone entry. */
    static Iterator<?> elementsOf(Object container) {
        if (container instanceof Map<?, ?> map) {
            return map.entrySet().iterator();
        }
        if (container instanceof Collection<?> collection) {
            return collection.iterator();
        }
        if (container instanceof Optional<?> optional) {
            return optional.stream().iterator();
        }
        if (container instanceof AtomicReference<?> reference) {
            return Collections.singleton(reference.get()).iterator();
        }
        return IntStream.range(0, Array.getLength(container))
                .mapToObj(index -> Array.get(container, index))
                .iterator();
    }
}
