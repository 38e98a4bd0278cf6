package dev.decorators.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.decorators.Decorators;
import dev.decorators.support.Door;
import dev.decorators.support.Trail;
import dev.decorators.support.WithApp;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.OverridingClassLoader;
import org.springframework.util.ClassUtils;

/** An application that decorates nothing does without the engine, until something asks for it. */
class DormantTest extends WithApp {

    public static class Unused implements Runnable {
        @Override
        public void run() {
            ApplicationContextRunner runner = new ApplicationContextRunner()
                    .withClassLoader(getClass().getClassLoader())
                    .withUserConfiguration(DecoratorsAutoConfiguration.class, Trail.class);
            for (ApplicationContextRunner each : List.of(runner, runner.withPropertyValues("decorators.misuse=fail"))) {
                each.run(context -> assertThat(context).hasNotFailed().hasSingleBean(Trail.class));
            }
        }
    }

    @Test
    void unusedStarterLoadsNoEngine() throws ReflectiveOperationException {
        Set<String> loaded = new HashSet<>();
        ClassLoader fresh = new OverridingClassLoader(getClass().getClassLoader()) {
            @Override
            protected boolean isEligibleForOverriding(String name) {
                loaded.add(ClassUtils.getShortName(name));
                return name.startsWith("dev.decorators.");
            }
        };
        ((Runnable) fresh.loadClass(Unused.class.getName()).getConstructor().newInstance()).run();
        assertThat(loaded).contains("Lookout").doesNotContain("ChainBuilder", "Rules", "Verifier", "Agent");
    }

    @Test
    void propertiesAreCheckedThoughNothingIsDecorated() {
        assertThat(failureOf(app().withPropertyValues("decorators.misuse=loud")))
                .contains("decorators.misuse");
        assertThat(failureOf(app().withPropertyValues("decorators.misuse=fail", "decorators.loged.paused=true")))
                .contains("decorators.loged");
    }

    static class Vault {
        @Door
        private void open() {}
    }

    static class Gate {
        @Door
        public void open() {}
    }

    @Test
    void objectThatIsWrappedLaterIsDecoratedAndChecked() {
        app().run(context -> {
            Decorators decorators = context.getBean(Decorators.class);
            assertThatThrownBy(() -> decorators.wrap(new Vault())).hasMessageContaining("Vault.open cannot run");
            decorators.wrap(new Gate()).open();
            assertThat(Trail.of(context).take()).containsExactly("door");
        });
    }

    static class Late {
        @Bean
        @Lazy
        Object gate() {
            return new Gate();
        }
    }

    @Test
    void beanWhoseClassShowsOnlyLaterIsDecorated() {
        app(Late.class).run(context -> {
            ((Gate) context.getBean("gate")).open();
            assertThat(Trail.of(context).take()).containsExactly("door");
        });
    }

    @Test
    void beanThatNoPostProcessorSeesIsChecked() {
        assertThat(failureOf(app().withBean(Vault.class, Vault::new, definition -> definition.setLazyInit(true))))
                .contains("Vault.open cannot run");
        assertThat(failureOf(app().withInitializer(
                                context -> context.getBeanFactory().registerSingleton("gate", new Gate()))))
                .contains("'gate' was not proxied");
    }
}
