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
import dev.decorators.proxy.SharedAdvisor;
import dev.decorators.rendering.Renderer;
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
import java.util.ArrayList;
import java.util.List;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.Ordered;
import org.springframework.core.env.Environment;

/** Makes one application's parts, and hands each just the others that it uses. */
final class Parts {

    final Problems problems;
    final Catalog catalog;
    final Pauses pauses = new Pauses();
    final Engine engine;
    final WayIn way;
    final Proxies proxies;
    final DecoratedBeans decoratedBeans;
    final Startup startup;
    final Decorators decorators;
    private final DecoratorInstances instances;

    Parts(
            ConfigurableListableBeanFactory beans,
            Environment environment,
            DecoratorsProperties properties,
            DeclaredDecorators declared,
            SharedAdvisor advisor) {
        problems = new Problems(properties.misuse(), acceptances(properties.accepted()));
        Switches switches = new Switches(properties, environment, problems);
        catalog = new Catalog(switches, problems, beans, declared);
        Attributes attributes = new Attributes(environment);
        ProxyStyle style = new ProxyStyle(beans);
        Rules rules = new Rules(
                beans, environment, catalog, problems, style, (type, name) -> Subclasses.willExtend(beans, type, name));
        instances = new DecoratorInstances(beans);
        engine = new Engine(
                new StackFinder(declared, catalog, rules, new Fragments(beans)),
                new ChainBuilder(instances, attributes, pauses, problems, Renderer.of(environment)));
        WayIn subclasses = new Subclasses(engine, beans, properties.mode() == DecoratorsProperties.Mode.SUBCLASS);
        WayIn weaving = new Weaving(engine, properties.mode() == DecoratorsProperties.Mode.WEAVING);
        way = switch (properties.mode()) {
            case PROXY -> WayIn.NONE;
            case SUBCLASS -> subclasses;
            case WEAVING -> weaving;
        };
        AdvisorSources sources = new AdvisorSources(beans, properties.order());
        Arranger arranger = new Arranger(sources, way, properties.order() != Ordered.LOWEST_PRECEDENCE - 1);
        proxies = new Proxies(engine, style, way, sources, arranger, advisor);
        Verifier verifier = new Verifier(way, List.of(subclasses, weaving), catalog, problems);
        decoratedBeans = new DecoratedBeans(
                beans,
                engine,
                way,
                proxies,
                arranger,
                problems,
                new BeanChecks(beans, proxies, style, problems, verifier));
        startup = new Startup(
                decoratedBeans,
                new ApplicationChecks(beans, environment, engine, way, declared, catalog, switches, rules, problems),
                new Registrations(beans, engine, way, style, problems));
        decorators = new HandDecorators(engine, catalog, attributes, way, style, proxies, arranger, verifier);
    }

    void close() {
        way.close();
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
