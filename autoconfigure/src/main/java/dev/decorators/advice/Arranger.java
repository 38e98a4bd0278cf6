package dev.decorators.advice;

import dev.decorators.engine.DecoratedClass;
import dev.decorators.engine.WayIn;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** Makes {@link Arrangement}s, and shares one among the beans of a class for as long as their advisors are the same. */
public final class Arranger {

    private final Settings settings;
    private final Map<DecoratedClass, Arrangement> latest = new ConcurrentHashMap<>();

    /** @param orderIsSet whether the application has chosen {@code decorators.order} */
    public Arranger(AdvisorSources sources, WayIn way, boolean orderIsSet) {
        this.settings = new Settings(sources, way, orderIsSet);
    }

    /** For a bean, whose class's decorators are told about it from now on. */
    public Arrangement ofBean(DecoratedClass decorated, Class<?> objectClass, Advisors advisors) {
        Arrangement arrangement = latest.get(decorated);
        if (arrangement == null || !arrangement.isFor(objectClass, advisors)) {
            arrangement = new Arrangement(decorated, objectClass, advisors, settings);
            latest.put(decorated, arrangement);
            arrangement.publish();
        }
        return arrangement;
    }

    /** For an object that is wrapped by hand. */
    public Arrangement ofObject(DecoratedClass decorated, Class<?> objectClass) {
        return new Arrangement(decorated, objectClass, Advisors.NONE, settings);
    }

    /** Has decorators that ask before the class's first bean is finished told what is expected of it. */
    public void expect(DecoratedClass decorated, Supplier<Arrangement> expected) {
        if (!latest.containsKey(decorated)) {
            decorated
                    .installed()
                    .forEach(chain -> chain.place(() -> expected.get().placementOf(chain)));
        }
    }

    record Settings(AdvisorSources sources, WayIn way, boolean orderIsSet) {}
}
