package dev.decorators.assembly;

import dev.decorators.DecoratedBy;
import dev.decorators.Decorator;
import dev.decorators.check.StraySwitches;
import dev.decorators.check.StrayTimed;
import dev.decorators.engine.DecoratedClass;
import dev.decorators.problem.Problem;
import dev.decorators.problem.Problems;
import dev.decorators.proxy.Proxies;
import dev.decorators.subclass.Subclasses;
import java.lang.annotation.Annotation;
import java.lang.reflect.Modifier;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopInfrastructureBean;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.core.ResolvableType;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;

/**
 * Ends start-up, once every eager singleton exists: builds all chains, checks everything, reports the problems
 * together, and hands methods to registering decorators. Beans that do not exist yet are judged by their declared type.
 */
public final class Startup implements SmartInitializingSingleton {

    private final Assembly assembly;
    private final DecoratedBeans decoratedBeans;
    private final ConfigurableListableBeanFactory beans;
    private final Environment environment;

    public Startup(
            Assembly assembly,
            DecoratedBeans decoratedBeans,
            ConfigurableListableBeanFactory beans,
            Environment environment) {
        this.assembly = assembly;
        this.decoratedBeans = decoratedBeans;
        this.beans = beans;
        this.environment = environment;
    }

    @Override
    public void afterSingletonsInstantiated() {
        Problems problems = assembly.problems();
        Map<String, Class<?>> types = beanTypes();
        types.forEach((name, type) -> meet(type, name));
        requireWayIn();

        types.forEach((name, type) -> {
            Object bean = existing(name);
            if (bean != null) {
                decoratedBeans.settle(bean, name);
            } else if (!Modifier.isAbstract(type.getModifiers())) {
                verifyAhead(type, name);
            }
        });
        if (problems.wantsMisuse()) {
            problems.report(new StrayTimed(beans, assembly.declared()).problems(types.values()));
        }
        // Boot's test slices set this property. They have few of the beans that rules and switches are meant for.
        boolean whole = environment.getProperty(EnableAutoConfiguration.ENABLED_OVERRIDE_PROPERTY, Boolean.class, true);
        problems.report(assembly.rules().problems(whole));
        problems.report(new StraySwitches(assembly.catalog(), assembly.switches(), whole).problems(environment));
        problems.conclude();
        types.forEach(new Registrations(assembly, beans)::register);
    }

    /** By bean name, the class of the object behind any proxy, or the declared type of one that does not exist yet. */
    private Map<String, Class<?>> beanTypes() {
        Map<String, Class<?>> types = new LinkedHashMap<>();
        Set<String> names = new LinkedHashSet<>();
        beans.getBeanNamesIterator().forEachRemaining(names::add);
        for (String name : names) {
            Object bean = beans.getSingleton(name);
            Class<?> type;
            if (bean == null || bean instanceof FactoryBean) {
                type = beans.containsBeanDefinition(name)
                                && beans.getBeanDefinition(name).isAbstract()
                        ? null
                        : beans.getType(name, false);
                type = type == null ? null : assembly.way().classOf(name, type);
            } else {
                type = Proxies.innermost(bean).getClass();
            }
            if (type != null) {
                types.put(name, type);
            }
        }
        return types;
    }

    /** Makes the class's decorators known to the catalog, and that of a decorator bean, which may be used only by hand. */
    private void meet(Class<?> type, String name) {
        assembly.engine().classOf(type, name);
        if (Decorator.class.isAssignableFrom(type)) {
            Class<?> annotation =
                    ResolvableType.forClass(Decorator.class, type).getGeneric().toClass();
            if (annotation.isAnnotationPresent(DecoratedBy.class)) {
                assembly.catalog().typeOf(annotation.asSubclass(Annotation.class));
            }
        }
    }

    private @Nullable Object existing(String name) {
        Object bean = beans.getSingleton(name);
        return bean instanceof FactoryBean ? decoratedBeans.productOf(name) : bean;
    }

    private void verifyAhead(Class<?> type, String name) {
        DecoratedClass decorated = assembly.engine().classOf(type, name);
        if (!decorated.installed().isEmpty() && !AopInfrastructureBean.class.isAssignableFrom(type)) {
            assembly.verifier()
                    .verify(assembly.reach(
                            decorated,
                            type,
                            Subclasses.isConstructed(beans, name),
                            assembly.style().interfacesOf(ClassUtils.getUserClass(type), name),
                            assembly.proxies().expected(decorated, type, name)));
        }
    }

    private void requireWayIn() {
        List<Problem> found = assembly.way().problems(assembly.engine().methods());
        if (!found.isEmpty()) {
            throw assembly.problems().exceptionFor(found);
        }
    }
}
