package dev.decorators.proxy;

import static java.util.Objects.requireNonNull;

import dev.decorators.advice.AdvisorSources;
import dev.decorators.advice.Advisors;
import dev.decorators.advice.Arrangement;
import dev.decorators.advice.Arranger;
import dev.decorators.engine.DecoratedClass;
import dev.decorators.engine.DecoratedObject;
import dev.decorators.engine.Engine;
import dev.decorators.engine.Entrance;
import dev.decorators.engine.MethodChain;
import dev.decorators.engine.WayIn;
import dev.decorators.engine.WeakIdentityMap;
import dev.decorators.stack.Subclassing;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.aop.framework.autoproxy.ProxyCreationContext;
import org.springframework.util.ClassUtils;

/** Puts our advisors on proxies, and finds them there. */
public final class Proxies {

    private final Engine engine;
    private final ProxyStyle style;
    private final WayIn way;
    private final AdvisorSources sources;
    private final Arranger arranger;
    private final SharedAdvisor rest;
    private final SpanInterceptor forGuards;
    private final SpanInterceptor forRest;

    /** For calls that come before {@link #attach}, and for frozen proxies, which it cannot change. */
    private final WeakIdentityMap<DecoratedObject> unattached = new WeakIdentityMap<>();

    /** @param rest the advisor of the decorators that are no guards */
    public Proxies(
            Engine engine, ProxyStyle style, WayIn way, AdvisorSources sources, Arranger arranger, SharedAdvisor rest) {
        this.engine = engine;
        this.style = style;
        this.way = way;
        this.sources = sources;
        this.arranger = arranger;
        this.rest = rest;
        this.forGuards = SpanInterceptor.shared((method, type) -> spanOf(method, type, true), this::unattachedObject);
        this.forRest = SpanInterceptor.shared((method, type) -> spanOf(method, type, false), this::unattachedObject);
    }

    /** How a bean that is not finished will be arranged. */
    public Arrangement expected(DecoratedClass decorated, Class<?> objectClass, String beanName) {
        List<Advisor> all = sources.expectedOn(objectClass, beanName);
        return arranger.ofBean(
                decorated,
                objectClass,
                new Advisors(List.of(), others(all, objectClass), List.of(), homeIn(all), false, false));
    }

    /**
     * Gives a finished bean's proxy advisors of its own, each in its safe place. The guards go in front, where
     * post-processors such as that of {@code @Async} have put their advice.
     *
     * @return how the given decorators are arranged on the bean
     */
    public Arrangement attach(Object bean, String beanName, DecoratedClass decorated) {
        List<Advised> layers = layersOf(bean);
        Object innermost = innermost(bean);
        Arrangement result = null;
        for (int depth = 0; depth < layers.size(); depth++) {
            Advised proxy = layers.get(depth);
            boolean direct =
                    AopProxyUtils.getSingletonTarget(proxy) == innermost && isEntered(innermost.getClass(), decorated);
            SpanAdvisor.Binding binding = advisorsOn(proxy).stream()
                    .map(SpanAdvisor::binding)
                    .filter(Objects::nonNull)
                    .findFirst()
                    .orElse(null);
            if (binding == null
                    && proxy.getTargetClass() != null
                    && (direct || !advisorsOn(proxy).isEmpty())) {
                if (direct && advisorsOn(proxy).contains(rest)) {
                    sources.correct(proxy, innermost.getClass(), beanName);
                }
                binding = bind(layers, depth);
            }
            if (binding != null && binding.object().decoratedClass() == decorated) {
                result = binding.arrangement();
            }
        }
        return result != null ? result : arranger.ofBean(decorated, innermost.getClass(), Advisors.NONE);
    }

    /**
     * A factory for a proxy that has only our advisors.
     *
     * @param interfaces those of the proxy; none for a subclass
     */
    public ProxyFactory factoryFor(
            Object target, DecoratedClass decorated, Arrangement arrangement, List<Class<?>> interfaces) {
        ProxyFactory factory = new ProxyFactory();
        factory.setTarget(target);
        factory.setProxyTargetClass(interfaces.isEmpty());
        interfaces.forEach(factory::addInterface);
        add(factory, new SpanAdvisor.Binding(engine.instanceOf(decorated), arrangement));
        return factory;
    }

    /**
     * The bean, or a proxy for it if it is a spy of a generated subclass. A spy answers ahead of its own overrides, so
     * without one a stubbed call would meet no decorator.
     */
    public Object inFrontOfSpy(Object bean) {
        if (bean instanceof Advised
                || !isGenerated(bean.getClass())
                || !Mocks.isMock(bean)
                || !Subclassing.isFlawless(bean.getClass())) {
            return bean;
        }
        ProxyFactory factory = new ProxyFactory(bean);
        factory.setProxyTargetClass(true);
        return factory.getProxy(bean.getClass().getClassLoader());
    }

    /** The layer of the object's proxies that applies the given chains, if any does. */
    public @Nullable Advised layerApplying(DecoratedClass decorated, Object object) {
        for (Advised proxy : layersOf(object)) {
            Class<?> type = proxy.getTargetClass();
            for (SpanAdvisor advisor : advisorsOn(proxy)) {
                SpanAdvisor.Binding own = advisor.binding();
                if (own != null
                        ? own.object().decoratedClass() == decorated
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

    private SpanAdvisor.Binding bind(List<Advised> layers, int depth) {
        Advised proxy = layers.get(depth);
        Class<?> type = requireNonNull(proxy.getTargetClass());
        Object target = AopProxyUtils.getSingletonTarget(proxy);
        DecoratedObject object = target == null ? engine.instanceOf(engine.classOf(type, null)) : objectOf(target);
        List<Advisor> all = List.of(proxy.getAdvisors());
        Advisors advisors = new Advisors(
                others(layers.subList(0, depth)),
                others(all, type),
                others(layers.subList(depth + 1, layers.size())),
                homeIn(all),
                proxy.isFrozen(),
                target != null && isGenerated(target.getClass()) && Mocks.isMock(target));
        SpanAdvisor.Binding binding = new SpanAdvisor.Binding(
                object,
                arranger.ofBean(
                        object.decoratedClass(),
                        target == null ? type : innermost(target).getClass(),
                        advisors));
        if (!proxy.isFrozen()) {
            advisorsOn(proxy).forEach(proxy::removeAdvisor);
            add(proxy, binding);
        }
        return binding;
    }

    private void add(Advised proxy, SpanAdvisor.Binding binding) {
        Object target = AopProxyUtils.getSingletonTarget(proxy);
        Entrance entrance =
                target == null ? null : way.admit(target, binding.object().decoratedClass());
        int added = 0;
        for (Map.Entry<Integer, Map<MethodChain, Arrangement.Span>> gap :
                binding.arrangement().spans().entrySet()) {
            proxy.addAdvisor(gap.getKey() + added++, SpanAdvisor.bound(binding, gap.getValue(), entrance));
        }
    }

    private int homeIn(List<Advisor> all) {
        int sorted = all.indexOf(rest);
        List<Advisor> others = all.subList(0, sorted < 0 ? all.size() : sorted).stream()
                .filter(advisor -> !(advisor instanceof SpanAdvisor))
                .toList();
        return sorted < 0 ? sources.homeAmong(others) : others.size();
    }

    private static List<Advisors.Entry> others(List<Advised> layers) {
        return layers.stream()
                .flatMap(layer -> others(
                        List.of(layer.getAdvisors()),
                        Objects.requireNonNullElse(layer.getTargetClass(), layer.getClass()))
                        .stream())
                .toList();
    }

    private static List<Advisors.Entry> others(List<Advisor> all, Class<?> targetClass) {
        return all.stream()
                .filter(advisor -> !(advisor instanceof SpanAdvisor))
                .map(advisor -> new Advisors.Entry(advisor, targetClass))
                .toList();
    }

    /**
     * Leaves out what cannot be proxied, so that we get to explain it instead of Spring failing on it. Takes in a
     * generated subclass that needs a proxy for the sake of other advice.
     */
    boolean needsProxy(Class<?> type, boolean ofGuards) {
        String beanName = ProxyCreationContext.getCurrentProxiedBeanName();
        DecoratedClass decorated = engine.classOf(type, beanName);
        if (decorated.installed().isEmpty()) {
            return false;
        }
        style.preferSubclassForKotlin(type, beanName);
        return ProxyReach.isNeeded(decorated, type, style.interfacesOf(type, beanName), way)
                || (!ofGuards && isGenerated(type) && sources.callsForProxy(type));
    }

    boolean needsAdvice(Method method, Class<?> type, boolean ofGuards) {
        return spanOf(method, type, ofGuards) != null || (!ofGuards && isGenerated(type));
    }

    SpanInterceptor sharedInterceptor(boolean ofGuards) {
        return ofGuards ? forGuards : forRest;
    }

    private Arrangement.@Nullable Span spanOf(Method method, Class<?> type, boolean ofGuards) {
        MethodChain chain = engine.classOf(type, null).find(method);
        if (chain == null || way.reaches(type, chain.stack())) {
            return null;
        }
        int parting = (int) chain.stack().installed().stream()
                .filter(use -> use.type().isGuard())
                .count();
        Arrangement.Span span =
                new Arrangement.Span(chain, ofGuards ? 0 : parting, ofGuards ? parting : chain.size(), false);
        return span.from() < span.to() ? span : null;
    }

    private boolean isGenerated(Class<?> type) {
        return ClassUtils.getUserClass(type) != type && isEntered(type, engine.classOf(type, null));
    }

    private boolean isEntered(Class<?> objectClass, DecoratedClass decorated) {
        return decorated.installed().stream().anyMatch(chain -> way.reaches(objectClass, chain.stack()));
    }

    private DecoratedObject unattachedObject(Object target) {
        DecoratedObject known = unattached.get(target);
        return known != null ? known : unattached.putIfAbsent(target, objectOf(target));
    }

    /** A bean may be another bean, or an object wrapped by hand, whose annotations are applied already. */
    private DecoratedObject objectOf(Object target) {
        DecoratedClass decorated = engine.classOf(target.getClass(), null);
        DecoratedClass inner = engine.classOf(innermost(target).getClass(), null);
        boolean applied = target instanceof Advised
                && (layerApplying(decorated, target) != null
                        || layerApplying(inner, target) != null
                        || (!inner.installed().isEmpty()
                                && !ProxyReach.isNeeded(inner, innermost(target).getClass(), List.of(), way)
                                && isEntered(innermost(target).getClass(), inner)));
        return engine.instanceOf(applied ? DecoratedClass.PLAIN : decorated);
    }

    private static List<SpanAdvisor> advisorsOn(Advised proxy) {
        return Arrays.stream(proxy.getAdvisors())
                .filter(SpanAdvisor.class::isInstance)
                .map(SpanAdvisor.class::cast)
                .toList();
    }
}
