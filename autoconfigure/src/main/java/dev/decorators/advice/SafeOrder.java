package dev.decorators.advice;

import dev.decorators.Advice;
import dev.decorators.engine.Placement;
import dev.decorators.problem.Problem;
import dev.decorators.stack.DecoratorType;
import dev.decorators.stack.MethodStack;
import dev.decorators.stack.Use;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Places one method's decorators among its other advice. They start where the settings put them and keep their order.
 * One that is unsafe there moves just far enough, unless that overrides an order that somebody chose, or makes another
 * unsafe. A position is the number of neighbours outside a decorator.
 */
final class SafeOrder {

    private final MethodStack stack;
    private final List<Use> uses;
    private final List<Neighbour> neighbours;
    private final Room room;
    private int[] positions;

    SafeOrder(MethodStack stack, List<Neighbour> neighbours, Room room) {
        this.stack = stack;
        this.uses = stack.installed();
        this.neighbours = neighbours;
        this.room = room;
        this.positions = uses.stream()
                .mapToInt(use -> use.type().isGuard() ? room.first : room.start)
                .toArray();
        for (Conflict conflict : conflicts(positions)) {
            int[] moved = moved(conflict);
            if (fixedBetween(moved[conflict.place]) == null
                    && isPossible(moved[conflict.place])
                    && conflicts(positions).containsAll(conflicts(moved))) {
                positions = moved;
            }
        }
    }

    Placement placement() {
        int last = uses.size() - 1;
        return new Placement(
                neighbours.stream().map(Neighbour::advice).toList(),
                Arrays.stream(positions).boxed().toList(),
                uses.get(last).type().isGuard() ? room.start : positions[last]);
    }

    /** What could not be made safe. */
    List<Problem> problems() {
        List<Problem> found = new ArrayList<>(
                conflicts(positions).stream().map(this::problem).distinct().toList());
        if (room.frozen && uses.get(0).type().isGuard() && room.first > room.callers) {
            found.add(stack.misuse(
                    stack.describe(uses.get(0)) + " runs inside the " + nameOf(room.first - 1)
                            + ", because the bean's proxy is frozen.",
                    "Do not freeze that proxy, or set decorators.mode=proxy."));
        }
        return found;
    }

    private List<Conflict> conflicts(int[] at) {
        List<Conflict> found = new ArrayList<>();
        for (int place = 0; place < uses.size() && !neighbours.isEmpty(); place++) {
            DecoratorType type = uses.get(place).type();
            for (int other = 0; other < neighbours.size() && !type.isGuard(); other++) {
                boolean isInside = other < at[place];
                if ((isInside ? type.outside() : type.inside())
                        .contains(neighbours.get(other).advice().kind())) {
                    found.add(new Conflict(place, other, isInside));
                }
            }
        }
        return found;
    }

    /** The decorator takes with it those that must stay on their side of it. */
    private int[] moved(Conflict conflict) {
        int[] moved = positions.clone();
        for (int place = 0; place < moved.length; place++) {
            if (conflict.outwards && place <= conflict.place) {
                moved[place] = Math.min(moved[place], conflict.other);
            } else if (!conflict.outwards && place >= conflict.place) {
                moved[place] = Math.max(moved[place], conflict.other + 1);
            }
        }
        return moved;
    }

    private boolean isPossible(int position) {
        return position >= room.first && position <= room.last && (!room.orderIsSet || isOnTheWayHome(position));
    }

    private boolean isOnTheWayHome(int position) {
        return position >= room.home && position <= room.start;
    }

    /** A neighbour with a chosen order that a decorator would have to pass, from where the settings put it. */
    private @Nullable Neighbour fixedBetween(int position) {
        return isOnTheWayHome(position)
                ? null
                : neighbours.subList(Math.min(position, room.home), Math.max(position, room.home)).stream()
                        .filter(neighbour -> neighbour.fixedOrder() != null)
                        .findFirst()
                        .orElse(null);
    }

    private Problem problem(Conflict conflict) {
        int wanted = moved(conflict)[conflict.place];
        Neighbour fixed = fixedBetween(wanted);
        String why = "the method's other annotations leave it no such place";
        String cure =
                "Split the method in two, on two beans, with the annotation that has to be outside on the caller.";
        if (wanted < room.first || wanted > room.last) {
            why = "that advice is not on a proxy that decorators can be added to";
        } else if (!isPossible(wanted)) {
            why = "decorators.order puts it there";
            cure = "Remove decorators.order, or " + (conflict.outwards ? "lower" : "raise")
                    + " it past that advice's order.";
        } else if (fixed != null && fixed.advice().kind() != Advice.Kind.SECURITY) {
            why = "the " + fixed.advice().name() + " advice was given the order " + fixed.fixedOrder();
            cure = "Remove that order, or set decorators.order " + (conflict.outwards ? "below" : "above") + " it.";
        }
        return stack.misuse(
                stack.describe(uses.get(conflict.place)) + " is only safe " + (conflict.outwards ? "outside" : "inside")
                        + " the " + nameOf(conflict.other) + ", but runs " + (conflict.outwards ? "inside" : "outside")
                        + " it, because " + why + ".",
                cure);
    }

    private String nameOf(int neighbour) {
        Advice advice = neighbours.get(neighbour).advice();
        return advice.name() + " advice"
                + switch (advice.kind()) {
                    case TRANSACTION -> " of @Transactional";
                    case CACHING -> " of @Cacheable, @CachePut or @CacheEvict";
                    case ASYNC -> " of @Async";
                    default -> "";
                };
    }

    /**
     * The positions that matter.
     *
     * @param callers how many neighbours are what calls the method
     * @param first the outermost that a decorator can have
     * @param last the innermost
     * @param home that which {@code decorators.order} gives
     * @param start that which decorators have unless they move
     */
    record Room(int callers, int first, int last, int home, int start, boolean orderIsSet, boolean frozen) {}

    private record Conflict(int place, int other, boolean outwards) {}
}
