package dev.decorators.assembly;

import dev.decorators.Decorator;
import dev.decorators.Decorators;
import dev.decorators.check.StrayTimed;
import dev.decorators.engine.Engine;
import dev.decorators.engine.Pauses;
import dev.decorators.engine.WayIn;
import dev.decorators.problem.Problems;
import dev.decorators.proxy.Proxies;
import dev.decorators.proxy.SharedAdvisor;
import dev.decorators.settings.DecoratorsProperties;
import dev.decorators.settings.DecoratorsProperties.Mode;
import dev.decorators.stack.Catalog;
import dev.decorators.stack.DeclaredDecorators;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.aop.framework.AopInfrastructureBean;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.Ordered;
import org.springframework.core.env.Environment;

/**
 * One application's decorators. They lie dormant, and cost a start next to nothing, until a property other than
 * {@code misuse} is set, a class has a decorator, or somebody asks for a part.
 */
public final class Assembly implements SharedAdvisor.Source, AopInfrastructureBean, AutoCloseable {

    private final ConfigurableListableBeanFactory beans;
    private final Environment environment;
    private final DecoratorsProperties properties;
    private final DeclaredDecorators declared = new DeclaredDecorators();
    private final Set<Class<?>> plain = ConcurrentHashMap.newKeySet();
    private final SharedAdvisor guardAdvisor;
    private final SharedAdvisor advisor;
    private volatile @Nullable Parts parts;
    private boolean started;

    private Assembly(ConfigurableListableBeanFactory beans, Environment environment) {
        this.beans = beans;
        this.environment = environment;
        this.properties = DecoratorsProperties.of(environment);
        this.guardAdvisor = new SharedAdvisor(this, Ordered.HIGHEST_PRECEDENCE, true);
        this.advisor = new SharedAdvisor(this, properties.order(), false);
    }

    /** Creates no bean and starts no thread. */
    public static Assembly of(ConfigurableListableBeanFactory beans, Environment environment) {
        Assembly assembly = new Assembly(beans, environment);
        if (DecoratorsProperties.anyToCheckIn(environment)) {
            assembly.parts();
        }
        return assembly;
    }

    /** The advisor that makes Spring's auto-proxy creator proxy the beans whose guards need it. */
    public Advisor guardAdvisor() {
        return guardAdvisor;
    }

    /** The same for the other decorators. */
    public Advisor advisor() {
        return advisor;
    }

    /** Makes the post-processor that sees each bean, and the end of start-up. */
    public Lookout lookout() {
        return new Lookout(this, beans);
    }

    public Mode mode() {
        return properties.mode();
    }

    public DeclaredDecorators declared() {
        return declared;
    }

    public Problems problems() {
        return parts().problems;
    }

    public Catalog catalog() {
        return parts().catalog;
    }

    public Pauses pauses() {
        return parts().pauses;
    }

    public Engine engine() {
        return parts().engine;
    }

    public WayIn way() {
        return parts().way;
    }

    public Decorators decorators() {
        return parts().decorators;
    }

    @Override
    public Proxies proxies() {
        return parts().proxies;
    }

    @Override
    public boolean mayDecorate(Class<?> type) {
        if (parts == null && !plain.contains(type)) {
            if (declared.anyAbove(type) || Decorator.class.isAssignableFrom(type)) {
                parts();
            } else {
                plain.add(type);
            }
        }
        return parts != null;
    }

    @Override
    public void close() {
        Parts made = parts;
        if (made != null) {
            made.close();
        }
    }

    /** Ends start-up if there is nothing to check, and says whether it did. Ask when every class has been shown. */
    synchronized boolean startDormant() {
        started = parts == null && !StrayTimed.isAmong(declared) && !DecoratorsProperties.anyToCheckIn(environment);
        return started;
    }

    Parts parts() {
        Parts made = parts;
        return made != null ? made : wake();
    }

    private synchronized Parts wake() {
        Parts made = parts;
        if (made == null) {
            made = new Parts(beans, environment, properties, declared, advisor);
            if (started) {
                made.problems.conclude();
            }
            parts = made;
            plain.clear();
        }
        return made;
    }
}
