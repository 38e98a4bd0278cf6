package dev.decorators.check;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A call, or the capture of a lambda or method reference, in a method's bytecode.
 *
 * @param signature the callee's name and descriptor
 * @param virtual whether the first argument is a receiver that decides which method runs
 * @param origins per slot of the arguments, where in the caller its value came from; see {@link Origins}
 */
record CallSite(String owner, String signature, boolean virtual, List<Integer> origins) {

    /** The callee's local variable slots that receive a value from one of the given origins. */
    Set<Integer> slotsHolding(Set<Integer> wanted) {
        return IntStream.range(0, origins.size())
                .filter(slot -> wanted.contains(origins.get(slot)))
                .boxed()
                .collect(Collectors.toSet());
    }
}
