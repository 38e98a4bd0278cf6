package dev.decorators.advice;

import static java.util.Objects.requireNonNull;

import dev.decorators.Advice;
import dev.decorators.engine.DecoratedClass;
import dev.decorators.engine.MethodChain;
import dev.decorators.engine.Placement;
import dev.decorators.problem.Problem;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The decorators and the other advice of one kind of bean, in the order that a call from outside meets them. */
public final class Arrangement {

    private final Class<?> objectClass;
    private final Advisors advisors;
    private final List<Neighbour> neighbours = new ArrayList<>(Neighbours.CALLERS);
    private final int firstOwn;
    private final Map<MethodChain, Placement> placements = new HashMap<>();
    private final Map<Integer, Map<MethodChain, Span>> spans = new TreeMap<>();
    private final List<Problem> problems = new ArrayList<>();

    Arrangement(DecoratedClass decorated, Class<?> objectClass, Advisors advisors, Arranger.Settings settings) {
        this.objectClass = objectClass;
        this.advisors = advisors;
        Stream.of(advisors.outer(), advisors.own(), advisors.inner())
                .flatMap(List::stream)
                .forEach(entry -> neighbours.add(Neighbours.of(entry.advisor(), entry.targetClass())));
        neighbours.addAll(settings.sources().wovenInto(objectClass));
        this.firstOwn = Neighbours.CALLERS.size() + advisors.outer().size();
        decorated.installed().forEach(chain -> arrange(chain, settings));
    }

    /** The other advice on any method of the bean, given as its implementation and what that overrides. */
    public List<Advice> adviceOn(List<Method> declarations) {
        return acting(declarations).stream()
                .map(index -> neighbours.get(index).advice())
                .toList();
    }

    /** Per place among the proxy's other advisors, from the outside in, the parts of chains that run there. */
    public Map<Integer, Map<MethodChain, Span>> spans() {
        return spans;
    }

    /** The decorators that could not be put in a safe place. */
    public List<Problem> problems() {
        return problems;
    }

    /** Makes this what decorators and the endpoint are told about the class. */
    public void publish() {
        placements.forEach((chain, placement) -> chain.place(() -> placement));
    }

    Placement placementOf(MethodChain chain) {
        return requireNonNull(placements.get(chain));
    }

    boolean isFor(Class<?> type, Advisors others) {
        return objectClass == type && advisors.equals(others);
    }

    private void arrange(MethodChain chain, Arranger.Settings settings) {
        List<Integer> acting = acting(chain.stack().declarations());
        IntUnaryOperator positionOf =
                index -> (int) acting.stream().filter(other -> other < index).count();
        boolean direct = settings.way().reaches(objectClass, chain.stack());
        // Only the proxy next to an object can hand a call over to the middle of that object's own chain.
        boolean stuck = direct && (advisors.frozen() || !advisors.inner().isEmpty());
        int afterOwn = firstOwn + advisors.own().size();
        int last = positionOf.applyAsInt(stuck ? afterOwn + advisors.inner().size() : afterOwn);
        int home = stuck ? last : positionOf.applyAsInt(firstOwn + advisors.home());
        int first = stuck ? last : positionOf.applyAsInt(firstOwn);
        SafeOrder order = new SafeOrder(
                chain.stack(),
                acting.stream().map(neighbours::get).toList(),
                new SafeOrder.Room(
                        positionOf.applyAsInt(Neighbours.CALLERS.size()),
                        advisors.frozen() && !direct ? home : first,
                        advisors.frozen() ? home : last,
                        home,
                        direct && !settings.way().keepsOrder() ? last : home,
                        settings.orderIsSet(),
                        stuck));
        Placement placement = order.placement();
        placements.put(chain, placement);
        problems.addAll(order.problems());
        if (stuck) {
            return;
        }
        List<Integer> positions = placement.positions();
        for (int from = 0, to; from < positions.size(); from = to) {
            int position = positions.get(from);
            to = positions.lastIndexOf(position) + 1;
            boolean guards =
                    from == 0 && chain.stack().installed().get(0).type().isGuard();
            // What is inside all other advice is left to an object that enters its chains by itself.
            if (guards || !direct || advisors.spied() || position < last) {
                int gap = position == home
                        ? advisors.home()
                        : position < home ? acting.get(position) - firstOwn : acting.get(position - 1) - firstOwn + 1;
                spans.computeIfAbsent(guards ? 0 : gap, unused -> new HashMap<>())
                        .put(chain, new Span(chain, from, to, direct));
            }
        }
    }

    private List<Integer> acting(List<Method> declarations) {
        return IntStream.range(0, neighbours.size())
                .filter(index -> neighbours.get(index).applies().test(declarations))
                .boxed()
                .toList();
    }

    /**
     * The uses of a chain from one place up to another, with no other advice between them.
     *
     * @param direct whether the method itself enters the chain, and so has to be told what has run
     */
    public record Span(MethodChain chain, int from, int to, boolean direct) {}
}
