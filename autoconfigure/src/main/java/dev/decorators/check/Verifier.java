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

/** Checks a decorated class and builds its chains, once per kind of proxy, and reports what turns up. */
public final class Verifier {

    private final Inspector inspector;
    private final Catalog catalog;
    private final Problems problems;
    private final WeakIdentityMap<Map<List<Class<?>>, List<Problem>>> verdicts = new WeakIdentityMap<>();

    public Verifier(Inspector inspector, Catalog catalog, Problems problems) {
        this.inspector = inspector;
        this.catalog = catalog;
        this.problems = problems;
    }

    /** @param interfaces those of the proxy; none if it is a subclass */
    public void verify(DecoratedClass decorated, List<Class<?>> interfaces) {
        Map<List<Class<?>>, List<Problem>> known = verdicts.get(decorated);
        if (known == null) {
            known = verdicts.putIfAbsent(decorated, new ConcurrentHashMap<>());
        }
        List<Problem> found = known.get(interfaces);
        if (found == null) {
            found = examine(decorated, interfaces);
            known.put(interfaces, found);
        }
        problems.report(found);
    }

    /** Reports a bean that should have had a proxy and has none. */
    public void unproxied(DecoratedClass decorated, String beanName) {
        problems.report(inspector.unproxied(decorated, beanName));
    }

    private List<Problem> examine(DecoratedClass decorated, List<Class<?>> interfaces) {
        decorated.methods().stream()
                .flatMap(chain -> chain.stack().uses().stream())
                .map(Use::type)
                .distinct()
                .forEach(catalog::verify);
        List<Problem> found = new ArrayList<>(inspector.inspect(decorated, interfaces));
        decorated.installed().forEach(chain -> found.addAll(chain.build().problems()));
        return found;
    }
}
