package dev.decorators.proxy;

import dev.decorators.engine.DecoratedClass;
import dev.decorators.engine.DecoratedObject;
import dev.decorators.engine.Engine;
import dev.decorators.engine.MethodChain;
import dev.decorators.engine.Section;
import dev.decorators.engine.WeakIdentityMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.aop.ClassFilter;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.aop.framework.autoproxy.ProxyCreationContext;

/** Puts our advisors on proxies, and finds them there. */
public final class Proxies {

    private final Engine engine;
    private final ProxyStyle style;
    private final int order;

    /** For calls that come before {@link #attach}, and for frozen proxies, which it cannot change. */
    private final WeakIdentityMap<DecoratedObject> unattached = new WeakIdentityMap<>();

    public Proxies(Engine engine, ProxyStyle style, int order) {
        this.engine = engine;
        this.style = style;
        this.order = order;
    }

    /** The advisor that makes Spring's auto-proxy creator proxy the beans that need this section. */
    public Advisor sharedAdvisor(Section section) {
        SectionAdvisor advisor = new SectionAdvisor(
                section,
                order,
                type -> engine.classOf(type, null),
                new SectionInterceptor(section, null, this::unattachedObject));
        advisor.setClassFilter(new NeedsProxy());
        return advisor;
    }

    /**
     * Gives a finished bean's proxy advisors of its own, with the guards in front: post-processors such as that of
     * {@code @Async} put their advice before all that is there.
     */
    public void attach(Object bean) {
        for (Advised proxy : layersOf(bean)) {
            List<SectionAdvisor> ours = advisorsOn(proxy);
            Class<?> type = proxy.getTargetClass();
            if (type == null || proxy.isFrozen() || ours.stream().anyMatch(advisor -> advisor.object() != null)) {
                continue;
            }
            Object target = AopProxyUtils.getSingletonTarget(proxy);
            if (ours.isEmpty() && (target == null || target instanceof Advised || !hasWovenGuard(target))) {
                continue;
            }
            DecoratedObject object = target == null ? engine.instanceOf(engine.classOf(type, null)) : objectOf(target);
            for (SectionAdvisor shared : ours) {
                if (shared.section() == Section.REST) {
                    proxy.replaceAdvisor(shared, SectionAdvisor.bound(Section.REST, order, object));
                } else {
                    proxy.removeAdvisor(shared);
                }
            }
            if (object.decoratedClass().installed().stream().anyMatch(MethodChain::isGuarded)) {
                proxy.addAdvisor(0, SectionAdvisor.bound(Section.GUARDS, order, object));
            }
        }
    }

    /**
     * A factory for a proxy that has only our advisors.
     *
     * @param interfaces those of the proxy; none for a subclass
     */
    public ProxyFactory factoryFor(Object target, DecoratedClass decorated, List<Class<?>> interfaces) {
        ProxyFactory factory = new ProxyFactory();
        factory.setTarget(target);
        factory.setProxyTargetClass(interfaces.isEmpty());
        interfaces.forEach(factory::addInterface);
        DecoratedObject object = engine.instanceOf(decorated);
        for (Section section : Section.values()) {
            factory.addAdvisor(SectionAdvisor.bound(section, order, object));
        }
        return factory;
    }

    /** The layer of the object's proxies that applies the given chains, if any does. */
    public @Nullable Advised layerApplying(DecoratedClass decorated, Object object) {
        for (Advised proxy : layersOf(object)) {
            Class<?> type = proxy.getTargetClass();
            for (SectionAdvisor advisor : advisorsOn(proxy)) {
                DecoratedObject own = advisor.object();
                if (own != null
                        ? own.decoratedClass() == decorated
                        : type != null && engine.classOf(type, null) == decorated) {
                    return proxy;
                }
            }
        }
        return null;
    }

    /** The object and what it stands in front of, as far as these are Spring's proxies; outermost first. */
    public static List<Advised> layersOf(Object object) {
        List<Advised> layers = new ArrayList<>();
        for (Object layer = object; layer instanceof Advised proxy; layer = AopProxyUtils.getSingletonTarget(layer)) {
            layers.add(proxy);
        }
        return layers;
    }

    /** The object behind all its proxies. */
    public static Object innermost(Object object) {
        Object target = AopProxyUtils.getSingletonTarget(object);
        return target == null ? object : innermost(target);
    }

    private boolean hasWovenGuard(Object target) {
        return engine.classOf(target.getClass(), null).installed().stream()
                .anyMatch(chain -> chain.isWoven() && chain.isGuarded());
    }

    private DecoratedObject unattachedObject(Object target) {
        DecoratedObject known = unattached.get(target);
        return known != null ? known : unattached.putIfAbsent(target, objectOf(target));
    }

    /** A bean may be another bean, or an object wrapped by hand, whose annotations are applied already. */
    private DecoratedObject objectOf(Object target) {
        DecoratedClass decorated = engine.classOf(target.getClass(), null);
        boolean applied = target instanceof Advised
                && (layerApplying(decorated, target) != null
                        || layerApplying(engine.classOf(innermost(target).getClass(), null), target) != null);
        return engine.instanceOf(applied ? DecoratedClass.PLAIN : decorated);
    }

    private static List<SectionAdvisor> advisorsOn(Advised proxy) {
        return Arrays.stream(proxy.getAdvisors())
                .filter(SectionAdvisor.class::isInstance)
                .map(SectionAdvisor.class::cast)
                .toList();
    }

    /** Leaves out what cannot be proxied, so that we get to explain it instead of Spring failing on it. */
    private final class NeedsProxy implements ClassFilter {

        @Override
        public boolean matches(Class<?> type) {
            String beanName = ProxyCreationContext.getCurrentProxiedBeanName();
            DecoratedClass decorated = engine.classOf(type, beanName);
            if (decorated.installed().isEmpty()) {
                return false;
            }
            style.preferSubclassForKotlin(type, beanName);
            return Reach.needsProxy(decorated, style.interfacesOf(type, beanName));
        }

        @Override
        public String toString() {
            return "Classes with decorators";
        }
    }
}
