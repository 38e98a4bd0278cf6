package dev.decorators.subclass;

import dev.decorators.engine.DecoratedClass;
import dev.decorators.engine.Engine;
import dev.decorators.engine.Entrance;
import dev.decorators.engine.MethodChain;
import dev.decorators.engine.WayIn;
import dev.decorators.stack.MethodStack;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.aot.AotDetector;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.AbstractAutowireCapableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;

/** The way in through generated subclasses, for one application. */
public final class Subclasses implements WayIn {

    private static final Logger LOG = LoggerFactory.getLogger(Subclasses.class);

    private final Engine engine;
    private final ConfigurableListableBeanFactory beans;
    private final boolean active;
    private final ThreadLocal<Entrance.@Nullable Pass> passes = new ThreadLocal<>();
    private final Map<List<Object>, Optional<Entries>> byUserClass = new ConcurrentHashMap<>();
    private volatile boolean installed;

    /** @param active whether the application runs in this mode, rather than only being told what it would cure */
    public Subclasses(Engine engine, ConfigurableListableBeanFactory beans, boolean active) {
        this.engine = engine;
        this.beans = beans;
        this.active = active;
    }

    /** Whether Spring calls the bean's constructor itself. */
    public static boolean isConstructed(ConfigurableListableBeanFactory beans, String name) {
        return !beans.containsBeanDefinition(name)
                ? !beans.containsSingleton(name)
                : beans.getMergedBeanDefinition(name) instanceof RootBeanDefinition definition
                        && definition.getFactoryMethodName() == null
                        && definition.getInstanceSupplier() == null
                        && !(definition.hasBeanClass()
                                && FactoryBean.class.isAssignableFrom(definition.getBeanClass()));
    }

    /** Whether a bean of this class gets a subclass, should it have decorators. Asks nothing of the engine. */
    public static boolean willExtend(ConfigurableListableBeanFactory beans, Class<?> type, @Nullable String name) {
        return beans instanceof AbstractAutowireCapableBeanFactory factory
                && factory.getInstantiationStrategy() instanceof SubclassInstantiation
                && name != null
                && isConstructed(beans, name)
                && Extensible.canExtend(type);
    }

    /** Has the bean factory construct subclasses from now on. */
    public void install() {
        if (AotDetector.useGeneratedArtifacts()) {
            LOG.warn("decorators.mode=subclass falls back to proxies, because code that was generated ahead of time"
                    + " constructs the beans. Calls on this are not decorated.");
        } else if (!Boolean.getBoolean("spring.aot.processing")
                && beans instanceof AbstractAutowireCapableBeanFactory factory) {
            factory.setInstantiationStrategy(new SubclassInstantiation(factory.getInstantiationStrategy(), this));
            installed = true;
        }
    }

    @Override
    public boolean reaches(Class<?> objectClass, MethodStack stack) {
        Subclass subclass = Subclass.of(objectClass);
        return subclass != null && subclass.overrides(stack.method()) && engine.isOwn(objectClass, stack);
    }

    @Override
    public Class<?> classOf(String beanName, Class<?> declared) {
        Entries entries = installed
                        && beans.containsBeanDefinition(beanName)
                        && isConstructed(beans, beanName)
                        && beans.getMergedBeanDefinition(beanName) instanceof RootBeanDefinition definition
                ? entriesOf(declared, beanName, definition)
                : null;
        return entries == null ? declared : entries.subclass().type();
    }

    @Override
    public @Nullable Entrance admit(Object target, DecoratedClass decorated) {
        Subclass subclass = Subclass.of(target.getClass());
        return subclass == null ? null : subclass.gatewayOf(target);
    }

    @Override
    public void populating(Object target) {
        Subclass subclass = Subclass.of(target.getClass());
        Gateway gateway = subclass == null ? null : subclass.gatewayOf(target);
        if (gateway != null) {
            gateway.expectSetUp();
        }
    }

    @Override
    public @Nullable String cure(MethodStack stack, boolean constructed) {
        if ((active && !installed) || !Extensible.canExtend(stack.type()) || !Extensible.canOverride(stack)) {
            return null;
        }
        if (constructed) {
            return active ? null : "set decorators.mode=subclass";
        }
        return active ? "let Spring construct the object, as a @Component or through @Import" : null;
    }

    /** A decorated instance, or {@code null} if this bean is left to Spring. */
    @Nullable
    Object instantiate(
            RootBeanDefinition definition,
            @Nullable String beanName,
            @Nullable Constructor<?> constructor,
            @Nullable Object[] arguments) {
        Entries entries = entriesOf(definition.getBeanClass(), beanName, definition);
        Object bean = entries == null
                ? null
                : Constructors.instantiate(entries.subclass().type(), constructor, arguments);
        if (entries != null && bean != null) {
            Lookups lookups =
                    definition.hasMethodOverrides() ? new Lookups(definition.getMethodOverrides(), beans) : null;
            entries.subclass()
                    .open(bean, new Gateway(engine.instanceOf(entries.decorated()), passes, entries, lookups));
        }
        return bean;
    }

    private @Nullable Entries entriesOf(Class<?> type, @Nullable String beanName, RootBeanDefinition definition) {
        DecoratedClass decorated = engine.classOf(type, beanName);
        if (decorated.installed().isEmpty()) {
            return null;
        }
        List<Method> lookups = Lookups.methodsOf(type, definition.getMethodOverrides());
        return lookups == null
                ? null
                : byUserClass
                        .computeIfAbsent(List.of(type, lookups), unused -> generate(type, decorated, lookups))
                        .orElse(null);
    }

    private static Optional<Entries> generate(Class<?> type, DecoratedClass decorated, List<Method> lookups) {
        List<MethodStack> stacks = decorated.installed().stream()
                .map(MethodChain::stack)
                .filter(Extensible::canOverride)
                .toList();
        if (stacks.isEmpty()
                || !Extensible.canExtend(type)
                || (Modifier.isAbstract(type.getModifiers()) && lookups.isEmpty())) {
            return Optional.empty();
        }
        List<Overriding> methods = Stream.concat(
                        stacks.stream().map(MethodStack::declarations),
                        lookups.stream()
                                .filter(lookup -> decorated.find(lookup) == null)
                                .map(List::of))
                .map(declarations -> new Overriding(declarations, lookups.contains(declarations.get(0))))
                .toList();
        return Optional.of(new Entries(Subclass.generate(type, methods), decorated));
    }
}
