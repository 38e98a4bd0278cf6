package dev.decorators.assembly;

import dev.decorators.advice.AdvisorSources;
import dev.decorators.advice.Arrangement;
import dev.decorators.advice.Arranger;
import dev.decorators.check.Inspector;
import dev.decorators.check.Reach;
import dev.decorators.check.Verifier;
import dev.decorators.engine.ChainBuilder;
import dev.decorators.engine.DecoratedClass;
import dev.decorators.engine.DecoratorInstances;
import dev.decorators.engine.Engine;
import dev.decorators.engine.Pauses;
import dev.decorators.engine.WayIn;
import dev.decorators.problem.Problems;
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
import dev.decorators.weaving.Weaving;
import java.util.List;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.Ordered;
import org.springframework.core.env.Environment;

/** One application's parts. Making them creates no bean and starts no thread. */
public record Assembly(
        DecoratorsProperties properties,
        Problems problems,
        Switches switches,
        Catalog catalog,
        Attributes attributes,
        DeclaredDecorators declared,
        Rules rules,
        Pauses pauses,
        DecoratorInstances instances,
        Engine engine,
        ProxyStyle style,
        Proxies proxies,
        WayIn way,
        List<WayIn> ways,
        Arranger arranger,
        Verifier verifier)
        implements AutoCloseable {

    public static Assembly of(ConfigurableListableBeanFactory beans, Environment environment) {
        DecoratorsProperties properties = DecoratorsProperties.of(environment);
        Problems problems = new Problems(properties.misuse());
        Switches switches = new Switches(properties, environment, problems);
        DeclaredDecorators declared = new DeclaredDecorators();
        Catalog catalog = new Catalog(switches, problems, beans, declared);
        Attributes attributes = new Attributes(environment);
        ProxyStyle style = new ProxyStyle(beans);
        Rules rules = new Rules(beans, environment, catalog, problems, style);
        Pauses pauses = new Pauses();
        DecoratorInstances instances = new DecoratorInstances(beans);
        Engine engine = new Engine(
                new StackFinder(declared, catalog, rules, new Fragments(beans)),
                new ChainBuilder(instances, attributes, pauses, problems));
        DecoratorsProperties.Mode mode = properties.mode();
        WayIn subclasses = new Subclasses(engine, beans, mode == DecoratorsProperties.Mode.SUBCLASS);
        WayIn weaving = new Weaving(engine, mode == DecoratorsProperties.Mode.WEAVING);
        WayIn way = switch (mode) {
            case PROXY -> WayIn.NONE;
            case SUBCLASS -> subclasses;
            case WEAVING -> weaving;
        };
        AdvisorSources sources = new AdvisorSources(beans, properties.order());
        Arranger arranger = new Arranger(sources, way, properties.order() != Ordered.LOWEST_PRECEDENCE - 1);
        return new Assembly(
                properties,
                problems,
                switches,
                catalog,
                attributes,
                declared,
                rules,
                pauses,
                instances,
                engine,
                style,
                new Proxies(engine, style, way, sources, arranger, properties.order()),
                way,
                List.of(subclasses, weaving),
                arranger,
                new Verifier(new Inspector(problems), catalog, problems));
    }

    /** How calls get to the decorators of objects of one class. See {@link Reach}. */
    public Reach reach(
            DecoratedClass decorated,
            Class<?> objectClass,
            boolean constructed,
            List<Class<?>> interfaces,
            Arrangement arrangement) {
        return new Reach(decorated, objectClass, constructed, interfaces, arrangement, way, ways);
    }

    @Override
    public void close() {
        way.close();
        pauses.close();
        instances.close();
    }
}
