package dev.decorators.assembly;

import dev.decorators.advice.Arrangement;
import dev.decorators.advice.Arranger;
import dev.decorators.engine.DecoratedClass;
import dev.decorators.engine.Engine;
import dev.decorators.engine.Entrance;
import dev.decorators.engine.WayIn;
import dev.decorators.problem.Problems;
import dev.decorators.proxy.EarlyProxies;
import dev.decorators.proxy.Proxies;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.AopInfrastructureBean;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.beans.factory.support.AbstractBeanFactory;

/** Connects beans to their chains, at each step of their lives. */
final class DecoratedBeans {

    private final ConfigurableListableBeanFactory beans;
    private final Engine engine;
    private final WayIn way;
    private final Proxies proxies;
    private final Arranger arranger;
    private final Problems problems;
    private final BeanChecks checks;

    /** Made during start-up, and out of the bean factory's sight without asking a {@code FactoryBean} for more. */
    private final Map<String, Object> products = new ConcurrentHashMap<>();

    /** The beans whose proxy was handed out before they were finished. */
    private final Set<String> circular = ConcurrentHashMap.newKeySet();

    private @Nullable EarlyProxies early;

    DecoratedBeans(
            ConfigurableListableBeanFactory beans,
            Engine engine,
            WayIn way,
            Proxies proxies,
            Arranger arranger,
            Problems problems,
            BeanChecks checks) {
        this.beans = beans;
        this.engine = engine;
        this.way = way;
        this.proxies = proxies;
        this.arranger = arranger;
        this.problems = problems;
        this.checks = checks;
    }

    /** From here on an object may enter its chains by itself, and so build them, before it has its proxy. */
    void constructed(Object bean, String name) {
        Class<?> type = bean.getClass();
        // An object that Spring only injects into, as it does a test, goes by the name of its class.
        if (way != WayIn.NONE && (!name.equals(type.getName()) || beans.containsBeanDefinition(name))) {
            DecoratedClass decorated = engine.classOf(type, name);
            arranger.expect(decorated, () -> proxies.expected(decorated, type, name));
            // Only a bean in creation is sure to be initialized afterwards, which ends that.
            if (!decorated.installed().isEmpty()
                    && beans.containsBeanDefinition(name)
                    && beans.isCurrentlyInCreation(name)) {
                way.populating(bean);
            }
        }
    }

    /** A bean in a circular reference is handed out, and may be called, before it is finished. */
    void handedOutEarly(Object bean, String name) {
        DecoratedClass decorated = decoratedClassOf(bean, name);
        if (decorated != null) {
            attach(bean, name, decorated);
            circular.add(name);
            if (bean instanceof Advised
                    && beans instanceof AbstractBeanFactory factory
                    && checks.hidesNoHandler(Proxies.innermost(bean).getClass(), name, decorated)) {
                earlyProxies(factory).add(name, bean);
            }
        }
    }

    void initializing(Object bean, String name) {
        DecoratedClass decorated = way == WayIn.NONE && problems.started() ? null : decoratedClassOf(bean, name);
        if (decorated != null) {
            admitForCallbacks(bean, name, AbstractBeanDefinition::getInitMethodNames);
            if (!problems.started() && !(bean instanceof Advised)) {
                checks.beforeProxying(bean.getClass(), name, decorated, circular.contains(name));
            }
        }
    }

    /** Returns what stands for the bean from now on. */
    Object finished(Object made, String name) {
        Object bean = way == WayIn.NONE ? made : proxies.inFrontOfSpy(made);
        if (problems.started()) {
            settle(bean, name);
            return bean;
        }
        checks.afterProxying(bean);
        DecoratedClass decorated = decoratedClassOf(bean, name);
        if (decorated != null) {
            attach(bean, name, decorated);
            if (!(bean instanceof FactoryBean)
                    && beans.containsSingleton(name)
                    && beans.getSingleton(name) instanceof FactoryBean) {
                products.put(name, bean);
            }
        }
        return bean;
    }

    boolean entersByItself(Object bean) {
        return way != WayIn.NONE
                && !engine.classOf(bean.getClass(), null).installed().isEmpty();
    }

    void destroying(Object bean, String name) {
        admitForCallbacks(bean, name, AbstractBeanDefinition::getDestroyMethodNames);
    }

    /** By bean name, the class of the object behind any proxy, or the declared type of one that does not exist yet. */
    Map<String, Class<?>> types() {
        Map<String, Class<?>> types = new LinkedHashMap<>();
        for (Iterator<String> names = beans.getBeanNamesIterator(); names.hasNext(); ) {
            String name = names.next();
            Object bean = beans.getSingleton(name);
            Class<?> type = bean == null || bean instanceof FactoryBean
                    ? declaredTypeOf(name)
                    : Proxies.innermost(bean).getClass();
            if (type != null) {
                types.put(name, type);
            }
        }
        return types;
    }

    /** Builds the chains of one of {@link #types()}, and reports what keeps calls from them. */
    void settle(String name, Class<?> type) {
        Object bean = beans.getSingleton(name);
        bean = bean instanceof FactoryBean ? products.remove(name) : bean;
        if (bean != null) {
            settle(bean, name);
        } else if (!Modifier.isAbstract(type.getModifiers()) && !AopInfrastructureBean.class.isAssignableFrom(type)) {
            DecoratedClass decorated = engine.classOf(type, name);
            if (!decorated.installed().isEmpty()) {
                checks.verifyAhead(type, name, decorated);
            }
        }
    }

    private void settle(Object bean, String name) {
        DecoratedClass decorated = decoratedClassOf(bean, name);
        if (decorated != null) {
            Set<String> callbacks = callbacksOf(name, AbstractBeanDefinition::getInitMethodNames);
            callbacks.addAll(callbacksOf(name, AbstractBeanDefinition::getDestroyMethodNames));
            callbacks.remove(AbstractBeanDefinition.INFER_METHOD);
            checks.verify(bean, name, decorated, attach(bean, name, decorated), callbacks);
            DecoratedClass repository = BeanChecks.isRepository(bean) ? interfacesOf(bean, name) : null;
            if (repository != null && repository != decorated) {
                checks.verify(bean, name, repository, attach(bean, name, repository), callbacks);
            }
        }
    }

    private @Nullable Class<?> declaredTypeOf(String name) {
        Class<?> type = Lookout.declaredTypeOf(beans, name);
        return type == null ? null : way.classOf(name, type);
    }

    private synchronized EarlyProxies earlyProxies(AbstractBeanFactory factory) {
        if (early == null) {
            early = new EarlyProxies(factory);
        }
        return early;
    }

    /** Finds the decorators of the bean's class, else those of the interfaces that a proxy adds to it, if any. */
    private @Nullable DecoratedClass decoratedClassOf(Object bean, String name) {
        if (bean instanceof AopInfrastructureBean) {
            return null;
        }
        Object target = Proxies.innermost(bean);
        DecoratedClass decorated = engine.classOf(target.getClass(), name);
        if (!decorated.installed().isEmpty()) {
            return decorated;
        }
        return target == bean ? null : interfacesOf(bean, name);
    }

    private @Nullable DecoratedClass interfacesOf(Object bean, String name) {
        return Proxies.layersOf(bean).stream()
                .map(layer -> engine.classOf(layer.getClass(), name))
                .filter(layer -> !layer.installed().isEmpty())
                .reduce((outer, inner) -> inner)
                .orElse(null);
    }

    /** Connects the object, and its proxy if it has one, to its chains. */
    private Arrangement attach(Object bean, String name, DecoratedClass decorated) {
        Entrance entrance = way.admit(Proxies.innermost(bean), decorated);
        if (entrance != null) {
            entrance.expect(Set.of());
        }
        return proxies.attach(bean, name, decorated);
    }

    private void admitForCallbacks(
            Object bean, String name, Function<AbstractBeanDefinition, String @Nullable []> named) {
        if (way == WayIn.NONE) {
            return;
        }
        DecoratedClass decorated = engine.classOf(bean.getClass(), name);
        Entrance entrance = way.admit(bean, decorated);
        if (entrance == null) {
            return;
        }
        Set<String> callbacks = callbacksOf(name, named);
        if (callbacks.contains(AbstractBeanDefinition.INFER_METHOD)) {
            callbacks.add("shutdown");
        }
        entrance.expect(callbacks);
    }

    private Set<String> callbacksOf(String name, Function<AbstractBeanDefinition, String @Nullable []> named) {
        Set<String> callbacks = new HashSet<>();
        if (beans.containsBeanDefinition(name)
                && beans.getMergedBeanDefinition(name) instanceof AbstractBeanDefinition definition) {
            callbacks.addAll(Arrays.asList(Objects.requireNonNullElse(named.apply(definition), new String[0])));
        }
        return callbacks;
    }
}
