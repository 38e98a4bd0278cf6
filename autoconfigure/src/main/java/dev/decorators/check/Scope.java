package dev.decorators.check;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.Type;

/**
 * What is known on entering a method, on the way from a caller to a self-call. Values go by their {@link Origins}.
 *
 * @param self the values that are the bean
 * @param parameters the values that are the caller's parameters, each with that one's position
 */
record Scope(Set<Integer> self, Map<Integer, Integer> parameters, Time time) {

    /** That of a method which is called from outside. */
    static Scope of(Method caller) {
        List<Integer> slots = slotsOf(caller);
        Map<Integer, Integer> parameters = new HashMap<>();
        slots.forEach(slot -> parameters.put(slot, parameters.size()));
        return new Scope(Set.of(0), parameters, Time.ORDINARY);
    }

    static Scope ofConstructor() {
        return new Scope(Set.of(0), Map.of(), Time.WHILE_CONSTRUCTING);
    }

    /** That of the method which a site calls. */
    Scope passedOn(CallSite site) {
        Map<Integer, Integer> passed = new HashMap<>();
        parameters.forEach(
                (origin, position) -> site.slotsHolding(Set.of(origin)).forEach(slot -> passed.put(slot, position)));
        return new Scope(site.slotsHolding(self), passed, time);
    }

    /**
     * The same, where the callee becomes a function.
     *
     * @param taker the next call, which most likely is the one that gets the function
     */
    Scope handedTo(@Nullable CallSite taker) {
        if (taker != null && taker.runsFunctionElsewhere()) {
            return new Scope(self, parameters, Time.ON_ANOTHER_THREAD);
        }
        boolean later = time == Time.WHILE_CONSTRUCTING && (taker == null || !taker.runsFunctionAtOnce());
        return later ? new Scope(self, parameters, Time.ORDINARY) : this;
    }

    /** That of the methods of an inner class that is made here. */
    Scope enclosing() {
        return new Scope(Set.of(Origins.ENCLOSING), Map.of(), time);
    }

    /** The position of the caller's parameter that an argument of the method entered is, or -1. */
    int originOf(Method entered, int argument) {
        List<Integer> slots = slotsOf(entered);
        return argument < 0 || argument >= slots.size() ? -1 : parameters.getOrDefault(slots.get(argument), -1);
    }

    private static List<Integer> slotsOf(Method method) {
        List<Integer> slots = new ArrayList<>();
        int slot = 1;
        for (Type type : Type.getArgumentTypes(method)) {
            slots.add(slot);
            slot += type.getSize();
        }
        return slots;
    }

    /** When the method runs, as far as that is known to be special. */
    enum Time {
        ORDINARY,
        WHILE_CONSTRUCTING,
        ON_ANOTHER_THREAD
    }
}
