package dev.decorators.check;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** How many stack slots each instruction without operands pops and pushes, from chapter 6 of the JVM specification. */
final class StackEffects {

    /** By the first opcode of a run; then a pair of digits, popped and pushed, per opcode. */
    private static final NavigableMap<Integer, String> RUNS = new TreeMap<>(Map.of(
            // nop and constants
            0, "00 01 01 01 01 01 01 01 01 02 02 01 01 01 02 02",
            // array loads
            46, "21 22 21 22 21 21 21 21",
            // array stores, pop and pop2
            79, "30 40 30 40 30 30 30 30 10 20",
            // add, sub, mul, div, rem and neg
            96, "21 42 21 42 ".repeat(5) + "11 22 11 22",
            // shifts and bitwise operations
            120, "21 32 21 32 21 32 21 42 21 42 21 42",
            // conversions and comparisons
            133, "12 11 12 21 21 22 11 12 12 21 22 21 11 11 11 41 21 21 41 41",
            // arraylength
            190, "11",
            // monitors
            194, "10 10"));

    private StackEffects() {}

    static int popped(int opcode) {
        return digit(opcode, 0);
    }

    static int pushed(int opcode) {
        return digit(opcode, 1);
    }

    private static int digit(int opcode, int which) {
        Map.Entry<Integer, String> run = RUNS.floorEntry(opcode);
        return run.getValue().charAt(3 * (opcode - run.getKey()) + which) - '0';
    }
}
