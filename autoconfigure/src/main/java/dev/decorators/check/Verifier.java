package dev.decorators.check;

import dev.decorators.engine.DecoratedClass;
import dev.decorators.engine.WeakIdentityMap;
import dev.decorators.problem.Problem;
import dev.decorators.problem.Problems;
import dev.decorators.stack.Catalog;
import dev.decorators.stack.Use;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Checks a decorated class and builds its chains, once per kind of object, and reports what turns up. */
public final class Verifier {

    private final Inspector inspector;
    private final Catalog catalog;
    private final Problems problems;
    private final WeakIdentityMap<Map<List<Object>, List<Problem>>> verdicts = new WeakIdentityMap<>();

    public Verifier(Inspector inspector, Catalog catalog, Problems problems) {
        this.inspector = inspector;
        this.catalog = catalog;
        this.problems = problems;
    }

    public void verify(Reach reach) {
        Map<List<Object>, List<Problem>> known = verdicts.get(reach.decorated());
        if (known == null) {
            known = verdicts.putIfAbsent(reach.decorated(), new ConcurrentHashMap<>());
        }
        List<Object> kind = List.of(
                reach.objectClass(),
                reach.constructed(),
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
