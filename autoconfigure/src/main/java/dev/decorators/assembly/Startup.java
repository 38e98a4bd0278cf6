package dev.decorators.assembly;

import java.util.Map;
import org.springframework.beans.factory.SmartInitializingSingleton;

/**
 * Ends start-up, once every eager singleton exists: builds all chains, checks everything, reports the problems
 * together, and hands methods to registering decorators. Beans that do not exist yet are judged by their declared type.
 *
 * <p>Every application runs this for every bean, in a JVM that has just started, so it does without lambdas.
 */
public final class Startup implements SmartInitializingSingleton {

    private final DecoratedBeans beans;
    private final ApplicationChecks checks;
    private final Registrations registrations;

    Startup(DecoratedBeans beans, ApplicationChecks checks, Registrations registrations) {
        this.beans = beans;
        this.checks = checks;
        this.registrations = registrations;
    }

    @Override
    public void afterSingletonsInstantiated() {
        Map<String, Class<?>> types = beans.types();
        checks.begin(types, beans.way());
        for (Map.Entry<String, Class<?>> bean : types.entrySet()) {
            beans.settle(bean.getKey(), bean.getValue());
        }
        checks.conclude(types.values());
        for (Map.Entry<String, Class<?>> bean : types.entrySet()) {
            registrations.register(bean.getKey(), bean.getValue());
        }
    }
}
