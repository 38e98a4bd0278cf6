package dev.decorators.support;

import dev.decorators.autoconfigure.DecoratorsAutoConfiguration;
import dev.decorators.cache.MemosAutoConfiguration;
import dev.decorators.transaction.TransactedAutoConfiguration;
import java.util.List;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.autoconfigure.aop.AopAutoConfiguration;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

/** The ways into a chain. The build runs the behaviour tests again in JVMs whose classes are woven. */
public enum Mode {
    CLASS_PROXY("spring.aop.proxy-target-class=true"),
    INTERFACE_PROXY("spring.aop.proxy-target-class=false"),
    SUBCLASS("decorators.mode=subclass"),
    WEAVING("decorators.mode=weaving");

    private final String property;

    Mode(String property) {
        this.property = property;
    }

    static List<Mode> available() {
        return Boolean.getBoolean("woven") ? List.of(WEAVING) : List.of(CLASS_PROXY, INTERFACE_PROXY, SUBCLASS);
    }

    /** An application with these beans and a {@link Trail}. */
    public ApplicationContextRunner app(Class<?>... beans) {
        return new ApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(
                        AopAutoConfiguration.class,
                        DecoratorsAutoConfiguration.class,
                        MemosAutoConfiguration.class,
                        TransactedAutoConfiguration.class))
                .withPropertyValues(property)
                .withBean(Trail.class)
                .withUserConfiguration(beans);
    }
}
