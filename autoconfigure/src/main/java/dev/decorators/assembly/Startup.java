package dev.decorators.assembly;

import java.util.Map;

/**
 * Ends start-up, once every eager singleton exists: builds all chains, checks everything, reports the problems
 * together, and hands methods to registering decorators. Beans that do not exist yet are judged by their declared type.
 */
record Startup(DecoratedBeans beans, ApplicationChecks checks, Registrations registrations) {

    void end() {
        Map<String, Class<?>> types = beans.types();
        checks.begin(types);
        types.forEach(beans::settle);
        checks.conclude(types.values());
        types.forEach(registrations::register);
    }
}
