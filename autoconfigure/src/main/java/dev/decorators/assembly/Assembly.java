package dev.decorators.assembly;

import dev.decorators.Decorators;
import dev.decorators.advice.AdvisorSources;
import dev.decorators.advice.Arranger;
import dev.decorators.check.Verifier;
import dev.decorators.engine.ChainBuilder;
import dev.decorators.engine.DecoratorInstances;
import dev.decorators.engine.Engine;
import dev.decorators.engine.Glob;
import dev.decorators.engine.Pauses;
import dev.decorators.engine.WayIn;
import dev.decorators.manual.HandDecorators;
import dev.decorators.problem.Acceptance;
import dev.decorators.problem.Problem;
import dev.decorators.problem.Problems;
import dev.decorators.problem.ProblemsException;
import dev.decorators.proxy.Proxies;
import dev.decorators.proxy.ProxyStyle;
import dev.decorators.rules.Rules;
import dev.decorators.settings.Attributes;
import dev.decorators.settings.DecoratorsProperties;
import dev.decorators.settings.Switches;
import dev.decorators.stack.Catalog;
import dev.decorators.stack.DeclaredDecorators;
import dev.decorators.stack.Fragments;
import dev.decorators.stack.StackFinder;
import dev.decorators.subclass.Subclasses;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.Ordered;
import org.springframework.core.env.Environment;
import org.springframework.util.function.SingletonSupplier;

/**
 * Makes one application's parts, and hands each just the others that it uses. That creates no bean and starts no
 * thread, and what only a decorated class needs is made when the first one turns up.
 */
public final class Assembly implements AutoCloseable {

    private final ConfigurableListableBeanFactory beans;
    private final Environment environment;
    private final Problems problems;
    private final Switches switches;
    private final DeclaredDecorators declared = new DeclaredDecorators();
    private final Catalog catalog;
    private final Attributes attributes;
    private final ProxyStyle style;
    private final Rules rules;
    private final Pauses pauses = new Pauses();
    private final DecoratorInstances instances;
    private final Engine engine;
    private final Ways ways;
    private final Arranger arranger;
    private final Proxies proxies;
    private final Supplier<Verifier> verifier;

    private Assembly(ConfigurableListableBeanFactory beans, Environment environment) {
        DecoratorsProperties properties = DecoratorsProperties.of(environment);
        this.beans = beans;
        this.environment = environment;
        this.problems = new Problems(properties.misuse(), acceptances(properties.accepted()));
        this.switches = new Switches(properties, environment, problems);
        this.catalog = new Catalog(switches, problems, beans, declared);
        this.attributes = new Attributes(environment);
        this.style = new ProxyStyle(beans);
        this.rules = new Rules(
                beans, environment, catalog, problems, style, (type, name) -> Subclasses.willExtend(beans, type, name));
        this.instances = new DecoratorInstances(beans);
        this.engine = new Engine(
                new StackFinder(declared, catalog, rules, new Fragments(beans)),
                new ChainBuilder(instances, attributes, pauses, problems));
        this.ways = new Ways(properties.mode(), engine, beans);
        AdvisorSources sources = new AdvisorSources(beans, properties.order());
        this.arranger = new Arranger(sources, way(), properties.order() != Ordered.LOWEST_PRECEDENCE - 1);
        this.proxies = new Proxies(engine, style, way(), sources, arranger, properties.order());
        this.verifier = SingletonSupplier.of(() -> new Verifier(way(), ways.all(), catalog, problems));
    }

    public static Assembly of(ConfigurableListableBeanFactory beans, Environment environment) {
        return new Assembly(beans, environment);
    }

    public Problems problems() {
        return problems;
    }

    public Catalog catalog() {
        return catalog;
    }

    public DeclaredDecorators declared() {
        return declared;
    }

    public Pauses pauses() {
        return pauses;
    }

    public Engine engine() {
        return engine;
    }

    public Proxies proxies() {
        return proxies;
    }

    public WayIn way() {
        return ways.chosen();
    }

    /** Makes the post-processor that sees each bean. */
    public DecoratedBeans decoratedBeans() {
        BeanChecks checks = new BeanChecks(beans, proxies, style, problems, verifier);
        return new DecoratedBeans(beans, engine, way(), proxies, arranger, problems, checks);
    }

    /** Makes what ends start-up. */
    public Startup startup(DecoratedBeans decoratedBeans) {
        return new Startup(
                decoratedBeans,
                new ApplicationChecks(beans, environment, engine, declared, catalog, switches, rules, problems),
                new Registrations(beans, engine, way(), style, problems));
    }

    /** Makes what wraps objects by hand. */
    public Decorators decorators() {
        return new HandDecorators(engine, catalog, attributes, way(), style, proxies, arranger, verifier);
    }

    @Override
    public void close() {
        way().close();
        pauses.close();
        instances.close();
    }

    private static List<Acceptance> acceptances(List<String> entries) {
        List<Acceptance> acceptances = new ArrayList<>();
        for (int index = 0; index < entries.size(); index++) {
            String entry = entries.get(index).strip();
            try {
                if (!entry.isEmpty()) {
                    acceptances.add(new Acceptance(entry, new Glob(entry)::matchesName));
                }
            } catch (IllegalArgumentException malformed) {
                String property = "decorators.accepted[" + index + "]";
                Problem problem = Problem.fatal(
                        property,
                        property + " is too long for a glob, or has a control character.",
                        "Write it as OrderService.place or OrderService.*.");
                throw new ProblemsException(List.of(problem), null);
            }
        }
        return acceptances;
    }
}
