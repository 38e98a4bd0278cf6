package dev.decorators.engine;

import dev.decorators.Advice;
import dev.decorators.stack.DecoratorType;
import dev.decorators.stack.MethodStack;
import dev.decorators.stack.Use;
import java.util.Collections;
import java.util.List;

/**
 * Where a method's decorators stand among its other advice.
 *
 * @param advice outermost first
 * @param positions per installed use, how much of the advice is outside it
 * @param rest that of the innermost decorator that is no guard, or where one would stand
 */
public record Placement(List<Advice> advice, List<Integer> positions, int rest) {

    static Placement alone(MethodStack stack) {
        return new Placement(List.of(), Collections.nCopies(stack.installed().size(), 0), 0);
    }

    /** Whether other advice may come between the use at this place and the one before it. */
    public static boolean mayPartAt(List<Use> uses, int place) {
        DecoratorType before = uses.get(place - 1).type();
        DecoratorType after = uses.get(place).type();
        return before.isGuard()
                ? !after.isGuard()
                : !before.outside().isEmpty() || !after.inside().isEmpty();
    }

    /** The advice outside any decorator that is no guard. */
    public List<Advice> outer() {
        return advice.subList(0, rest);
    }

    /** The advice inside all decorators. */
    public List<Advice> inner() {
        return advice.subList(rest, advice.size());
    }

    /** Whether a proxy has advice outside the whole stack. */
    public boolean isInsideAdvice() {
        return outside(0).stream()
                .anyMatch(each -> each.kind() != Advice.Kind.SCHEDULING && each.kind() != Advice.Kind.LISTENER);
    }

    List<Advice> outside(int place) {
        return advice.subList(0, positions.get(place));
    }

    List<Advice> inside(int place) {
        return advice.subList(positions.get(place), advice.size());
    }
}
