package dev.decorators.assembly;

import dev.decorators.DecoratedBy;
import dev.decorators.Decorator;
import dev.decorators.check.StraySwitches;
import dev.decorators.check.StrayTimed;
import dev.decorators.engine.Engine;
import dev.decorators.engine.MethodChain;
import dev.decorators.engine.WayIn;
import dev.decorators.problem.Acceptance;
import dev.decorators.problem.Problem;
import dev.decorators.problem.Problems;
import dev.decorators.rules.Rules;
import dev.decorators.settings.Switches;
import dev.decorators.stack.Catalog;
import dev.decorators.stack.DeclaredDecorators;
import java.lang.annotation.Annotation;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.core.ResolvableType;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;

/** The checks that need every bean's class: of the way in, of stray annotations and of the properties. */
record ApplicationChecks(
        ConfigurableListableBeanFactory beans,
        Environment environment,
        Engine engine,
        WayIn way,
        DeclaredDecorators declared,
        Catalog catalog,
        Switches switches,
        Rules rules,
        Problems problems) {

    /** Meets every class, and stops the start at once if the way in cannot work at all. */
    void begin(Map<String, Class<?>> types) {
        types.forEach((name, type) -> meet(type, name));
        List<Problem> found = way.problems(engine.methods());
        if (!found.isEmpty()) {
            throw problems.exceptionFor(found);
        }
    }

    /** Adds what is wrong beside the beans, and ends the report. */
    void conclude(Collection<Class<?>> types) {
        if (problems.wantsMisuse()) {
            problems.report(new StrayTimed(beans, declared).problems(types));
        }
        checkProperties(types);
        problems.conclude();
        rules.logExceptions();
    }

    /** Makes the class's decorators known to the catalog, and that of a decorator bean, which may be used only by hand. */
    private void meet(Class<?> type, String name) {
        engine.classOf(type, name);
        if (Decorator.class.isAssignableFrom(type)) {
            Class<?> annotation =
                    ResolvableType.forClass(Decorator.class, type).getGeneric().toClass();
            if (annotation.isAnnotationPresent(DecoratedBy.class)) {
                catalog.typeOf(annotation.asSubclass(Annotation.class));
            }
        }
    }

    private void checkProperties(Collection<Class<?>> types) {
        // Boot's test slices set this property. They have few of the beans that rules and switches are meant for.
        boolean whole = environment.getProperty(EnableAutoConfiguration.ENABLED_OVERRIDE_PROPERTY, Boolean.class, true);
        problems.report(rules.problems(whole));
        problems.report(new StraySwitches(catalog, switches, whole).problems(environment));
        if (whole) {
            problems.report(problems.unusedAcceptances(
                    acceptance -> namesOtherClass(acceptance.entry(), types) || awaitsSwitch(acceptance)));
        }
    }

    /** Objects of a class that is no bean's may yet be wrapped by hand, or come from a factory. */
    private boolean namesOtherClass(String entry, Collection<Class<?>> types) {
        String name = ClassUtils.getPackageName(entry);
        ClassLoader loader = beans.getBeanClassLoader();
        return ClassUtils.isPresent(name, loader)
                && types.stream()
                        .map(ClassUtils::getUserClass)
                        .noneMatch(ClassUtils.resolveClassName(name, loader)::equals);
    }

    /** A profile that removes a decorator removes its misuses, and shares the list with those that do not. */
    private boolean awaitsSwitch(Acceptance acceptance) {
        return engine.methods().stream()
                .map(MethodChain::stack)
                .filter(stack -> stack.installed().size() < stack.uses().size())
                .anyMatch(stack -> acceptance.names(stack.type(), stack.method().getName()));
    }
}
