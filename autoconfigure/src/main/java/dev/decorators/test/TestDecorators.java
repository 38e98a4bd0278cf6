package dev.decorators.test;

import dev.decorators.Decorators;
import dev.decorators.assembly.Assembly;
import java.lang.annotation.Annotation;
import java.util.HashMap;
import java.util.Map;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.core.env.AbstractEnvironment;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;

/**
 * A {@link Decorators} that needs no Spring context.
 *
 * <pre>{@code
 * Decorators decorators = TestDecorators.create();
 * IntSupplier answer = decorators.with(Doubled.class).wrap(IntSupplier.class, () -> 21);
 * assertEquals(42, answer.getAsInt());
 * }</pre>
 */
public final class TestDecorators implements Decorators, AutoCloseable {

    private final Assembly assembly;
    private final Decorators decorators;

    private TestDecorators(Assembly assembly) {
        this.assembly = assembly;
        this.decorators = assembly.decorators();
    }

    /** @param beans what decorators may have injected, or the decorators themselves */
    public static TestDecorators create(Object... beans) {
        return withProperties(Map.of(), beans);
    }

    /**
     * @param properties switches and the values of placeholders; system properties and the environment are not read
     * @param beans what decorators may have injected, or the decorators themselves
     */
    public static TestDecorators withProperties(Map<String, ?> properties, Object... beans) {
        ConfigurableEnvironment environment = new AbstractEnvironment() {};
        environment.getPropertySources().addFirst(new MapPropertySource("test", new HashMap<>(properties)));
        DefaultListableBeanFactory factory = new DefaultListableBeanFactory();
        factory.registerResolvableDependency(BeanFactory.class, factory);
        factory.registerSingleton("environment", environment);
        for (int index = 0; index < beans.length; index++) {
            factory.registerSingleton("bean" + index, beans[index]);
        }
        factory.freezeConfiguration();
        Assembly assembly = Assembly.of(factory, environment);
        assembly.problems().conclude();
        return new TestDecorators(assembly);
    }

    @Override
    public <T> T wrap(T target) {
        return decorators.wrap(target);
    }

    @Override
    public Stack with(Class<? extends Annotation> decorator) {
        return decorators.with(decorator);
    }

    @Override
    public Stack with(Class<? extends Annotation> decorator, Map<String, ?> attributes) {
        return decorators.with(decorator, attributes);
    }

    /** Destroys the decorators, as a context's shutdown would. Needed only if one holds a resource, such as a file. */
    @Override
    public void close() {
        assembly.close();
    }
}
