package dev.decorators.manual;

import static java.util.Objects.requireNonNull;

import dev.decorators.CannotDecorateException;
import dev.decorators.Decorators;
import dev.decorators.advice.Arranger;
import dev.decorators.check.Reach;
import dev.decorators.check.Verifier;
import dev.decorators.engine.DecoratedClass;
import dev.decorators.engine.Engine;
import dev.decorators.engine.WayIn;
import dev.decorators.proxy.Proxies;
import dev.decorators.proxy.ProxyStyle;
import dev.decorators.settings.Attributes;
import dev.decorators.stack.Catalog;
import dev.decorators.stack.DecoratorType;
import dev.decorators.stack.Hierarchy;
import dev.decorators.stack.Subclassing;
import dev.decorators.stack.Use;
import java.lang.annotation.Annotation;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.util.Assert;
import org.springframework.util.ClassUtils;

/** Wraps objects that are not beans, with the same chains, switches and checks as beans have. */
public final class HandDecorators implements Decorators {

    private final Engine engine;
    private final Catalog catalog;
    private final Attributes annotations;
    private final WayIn way;
    private final ProxyStyle style;
    private final Proxies proxies;
    private final Arranger arranger;
    private final Verifier verifier;
    private final HandStacks stacks;

    public HandDecorators(
            Engine engine,
            Catalog catalog,
            Attributes annotations,
            WayIn way,
            ProxyStyle style,
            Proxies proxies,
            Arranger arranger,
            Verifier verifier) {
        this.engine = engine;
        this.catalog = catalog;
        this.annotations = annotations;
        this.way = way;
        this.style = style;
        this.proxies = proxies;
        this.arranger = arranger;
        this.verifier = verifier;
        this.stacks = new HandStacks(engine);
    }

    @Override
    public <T> T wrap(T target) {
        Object inner = Proxies.innermost(requireNonNull(target, "There is nothing to wrap: target is null"));
        DecoratedClass decorated = engine.classOf(inner.getClass(), null);
        if (decorated.installed().isEmpty() || proxies.layerApplying(decorated, target) != null) {
            return target;
        }
        List<Class<?>> interfaces = needsInterfaces(target) ? style.usefulInterfacesOf(target.getClass()) : List.of();
        way.admit(inner, decorated);
        return decorate(target, decorated, interfaces);
    }

    @Override
    public Stack with(Class<? extends Annotation> decorator) {
        return with(decorator, Map.of());
    }

    @Override
    public Stack with(Class<? extends Annotation> decorator, Map<String, ?> attributes) {
        return new HandStack(List.of()).with(decorator, attributes);
    }

    private static boolean needsInterfaces(Object target) {
        Class<?> type = ClassUtils.getUserClass(target);
        return Hierarchy.hasOnlyInterfaces(type)
                || Subclassing.obstacle(type) != null
                || !type.getModule().isOpen(type.getPackageName());
    }

    @SuppressWarnings("unchecked")
    private <T> T decorate(T target, DecoratedClass decorated, List<Class<?>> interfaces) {
        Class<?> type = Proxies.innermost(target).getClass();
        Reach reach = verifier.reach(
                decorated, type, Reach.Origin.WRAPPED, interfaces, () -> arranger.ofObject(decorated, type));
        verifier.verify(reach);
        if (!reach.needsProxy()) {
            return target;
        }
        ProxyFactory factory = proxies.factoryFor(target, decorated, reach.arrangement(), interfaces);
        if (ClassUtils.isLambdaClass(Proxies.innermost(target).getClass())) {
            factory.addAdvice(0, new DefaultMethods());
        }
        ClassLoader loader = target.getClass().getClassLoader();
        return (T) factory.getProxy(
                loader != null && ClassUtils.isVisible(Advised.class, loader)
                        ? loader
                        : ClassUtils.getDefaultClassLoader());
    }

    private final class HandStack implements Stack {

        private final List<Use> uses;

        /** Keeps the chains, and so their state, for as long as the stack is kept. */
        private final Set<DecoratedClass> made = ConcurrentHashMap.newKeySet();

        HandStack(List<Use> uses) {
            this.uses = uses;
        }

        @Override
        public Stack with(Class<? extends Annotation> decorator) {
            return with(decorator, Map.of());
        }

        @Override
        public Stack with(Class<? extends Annotation> decorator, Map<String, ?> attributes) {
            DecoratorType type = catalog.typeOf(decorator);
            try {
                Use use = new Use(type, annotations.fromMap(decorator, attributes), Use.Source.METHOD, null);
                return new HandStack(
                        Stream.concat(uses.stream(), Stream.of(use)).toList());
            } catch (CannotDecorateException failure) {
                throw new IllegalArgumentException(
                        "Cannot use " + type.label() + ", because " + failure.getMessage() + ". " + failure.action(),
                        failure);
            }
        }

        @Override
        public <T> T wrap(Class<? super T> type, T target) {
            Assert.isInstanceOf(type, target, "The target must be of the type to wrap");
            DecoratedClass decorated =
                    stacks.classOf(uses, type, Proxies.innermost(target).getClass());
            made.add(decorated);
            if (decorated.installed().isEmpty()) {
                return target;
            }
            // A subclass is preferred, because the caller's T may be the target's class rather than the interface.
            boolean byInterface = type.isInterface()
                    && (needsInterfaces(target) || !Subclassing.isFlawless(ClassUtils.getUserClass(target)));
            List<Class<?>> interfaces = byInterface ? List.of(type) : List.of();
            return decorate(target, decorated, interfaces);
        }
    }
}
