package dev.decorators.check;

import dev.decorators.advice.Arrangement;
import dev.decorators.engine.DecoratedClass;
import dev.decorators.engine.WayIn;
import dev.decorators.engine.WeakIdentityMap;
import dev.decorators.problem.Problem;
import dev.decorators.problem.Problems;
import dev.decorators.stack.Catalog;
import dev.decorators.stack.Use;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.springframework.util.function.SingletonSupplier;

/** Checks a decorated class and builds its chains, once per kind of object, and reports what turns up. */
public final class Verifier {

    private final WayIn way;
    private final List<WayIn> ways;
    private final Inspector inspector;
    private final Catalog catalog;
    private final Problems problems;
    private final WeakIdentityMap<Map<List<Object>, List<Problem>>> verdicts = new WeakIdentityMap<>();

    /** @param ways all ways in, the one that is easiest to adopt first */
    public Verifier(WayIn way, List<WayIn> ways, Catalog catalog, Problems problems) {
        this.way = way;
        this.ways = ways;
        this.inspector = new Inspector(problems);
        this.catalog = catalog;
        this.problems = problems;
    }

    /** How calls get to the decorators of objects of one class. See {@link Reach}. */
    public Reach reach(
            DecoratedClass decorated,
            Class<?> objectClass,
            Reach.Origin origin,
            List<Class<?>> interfaces,
            Supplier<Arrangement> arrangement) {
        return new Reach(decorated, objectClass, origin, interfaces, SingletonSupplier.of(arrangement), way, ways);
    }

    public void verify(Reach reach) {
        Map<List<Object>, List<Problem>> known = verdicts.get(reach.decorated());
        if (known == null) {
            known = verdicts.putIfAbsent(reach.decorated(), new ConcurrentHashMap<>());
        }
        List<Object> kind = List.of(
                reach.objectClass(),
                reach.origin(),
                reach.interfaces(),
                reach.arrangement().problems());
        List<Problem> found = known.get(kind);
        if (found == null) {
            found = examine(reach);
            known.put(kind, found);
        }
        problems.report(found);
    }

    /** Reports a bean that should have had a proxy and has none. */
    public void unproxied(Reach reach, String beanName) {
        problems.report(inspector.unproxied(reach, beanName));
    }

    /** Reports the decorators on the base class of a Spring Data repository. */
    public void behindRepository(Reach reach) {
        problems.report(inspector.behindRepository(reach));
    }

    /** Reports the decorators on the methods that a bean's definition has Spring call past the proxy. */
    public void calledByName(Reach reach, Set<String> methods) {
        problems.report(inspector.calledByName(reach, methods));
    }

    private List<Problem> examine(Reach reach) {
        DecoratedClass decorated = reach.decorated();
        decorated.methods().stream()
                .flatMap(chain -> chain.stack().uses().stream())
                .map(Use::type)
                .distinct()
                .forEach(catalog::verify);
        List<Problem> found = new ArrayList<>(inspector.inspect(reach));
        decorated.installed().forEach(chain -> found.addAll(chain.build().problems()));
        return found;
    }
}
