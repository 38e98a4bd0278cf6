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
 * @param captured whether the callee only becomes a function here, which something else may call
 * @param origins per slot of the arguments, where in the caller its value came from; see {@link Origins}
 */
record CallSite(String owner, String signature, boolean virtual, boolean captured, List<Integer> origins) {

    /** Whether the callee is known to run a function that it is given before the caller's statement ends. */
    boolean runsFunctionAtOnce() {
        return owner.startsWith("java/util/stream/")
                || owner.startsWith("java/util/Optional")
                || signature.matches("(forEach|computeIfAbsent|removeIf|replaceAll|sort|run|call)\\(.*");
    }

    /** Whether the callee is known to have another thread run a function that it is given. */
    boolean runsFunctionElsewhere() {
        String name = signature.substring(0, signature.indexOf('('));
        if (owner.startsWith("java/lang/Thread")) {
            return name.matches("<init>|start|startVirtualThread|unstarted");
        }
        return (owner.startsWith("java/util/concurrent/Complet") && name.endsWith("Async"))
                || (owner.matches(
                                "(java|org/springframework)/.*(Executor|ExecutorService|Scheduler|ForkJoinPool|Timer)")
                        && name.matches("execute|submit.*|schedule.*"));
    }

    /** The callee's local variable slots that receive a value from one of the given origins. */
    Set<Integer> slotsHolding(Set<Integer> wanted) {
        return IntStream.range(0, origins.size())
                .filter(slot -> wanted.contains(origins.get(slot)))
                .boxed()
                .collect(Collectors.toSet());
    }
}
