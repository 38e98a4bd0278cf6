package dev.decorators.assembly;

import dev.decorators.check.Inspector;
import dev.decorators.check.Verifier;
import dev.decorators.engine.ChainBuilder;
import dev.decorators.engine.DecoratorInstances;
import dev.decorators.engine.Engine;
import dev.decorators.engine.Pauses;
import dev.decorators.problem.Problems;
import dev.decorators.proxy.Proxies;
import dev.decorators.proxy.ProxyStyle;
import dev.decorators.rules.Rules;
import dev.decorators.settings.Attributes;
import dev.decorators.settings.DecoratorsProperties;
import dev.decorators.settings.Switches;
import dev.decorators.stack.Catalog;
import dev.decorators.stack.DeclaredDecorators;
import dev.decorators.stack.StackFinder;
import dev.decorators.weaving.Weaver;
import dev.decorators.weaving.WovenObjects;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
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
        WovenObjects woven,
        Verifier verifier)
        implements AutoCloseable {

    public static Assembly of(ConfigurableListableBeanFactory beans, Environment environment) {
        DecoratorsProperties properties = DecoratorsProperties.of(environment);
        boolean weaving = properties.mode() == DecoratorsProperties.Mode.WEAVING;
        Problems problems = new Problems(properties.misuse());
        Switches switches = new Switches(properties, environment, problems);
        Catalog catalog = new Catalog(switches, problems, beans.getBeanClassLoader());
        Attributes attributes = new Attributes(environment);
        DeclaredDecorators declared = new DeclaredDecorators();
        ProxyStyle style = new ProxyStyle(beans);
        Rules rules = new Rules(beans, environment, catalog, problems, style);
        Pauses pauses = new Pauses();
        DecoratorInstances instances = new DecoratorInstances(beans);
        Engine engine = new Engine(
                new StackFinder(declared, catalog, rules),
                new ChainBuilder(instances, attributes, pauses, problems),
                method -> weaving && Weaver.hasWoven(method));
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
                new Proxies(engine, style, properties.order()),
                new WovenObjects(engine),
                new Verifier(new Inspector(weaving, problems), catalog, problems));
    }

    public boolean isWeaving() {
        return properties.mode() == DecoratorsProperties.Mode.WEAVING;
    }

    @Override
    public void close() {
        woven.close();
        pauses.close();
        instances.close();
    }
}
