package dev.decorators.settings;

import static java.lang.annotation.RetentionPolicy.RUNTIME;
import static org.assertj.core.api.Assertions.assertThat;

import dev.decorators.DecoratedBy;
import dev.decorators.DecoratedMethod;
import dev.decorators.Decorator;
import dev.decorators.Invoker;
import dev.decorators.logging.Traced;
import dev.decorators.support.Door;
import dev.decorators.support.Mark;
import dev.decorators.support.Trail;
import dev.decorators.support.WithApp;
import java.lang.annotation.Retention;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.concurrent.ConcurrentMapCacheManager;
import org.springframework.context.annotation.Bean;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.env.SystemEnvironmentPropertySource;

class SwitchesTest extends WithApp {

    static class Everything {
        @Door
        @Mark
        @Traced
        public void run() {}
    }

    private List<String> stepsWith(ApplicationContextRunner app) {
        List<String> steps = new ArrayList<>();
        app.run(context -> {
            context.getBean(Everything.class).run();
            steps.addAll(Trail.of(context).take());
        });
        if (!logs.of(Everything.class).isEmpty()) {
            steps.add("traced");
        }
        return steps;
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            decorators.enabled=true                                  | door mark traced
            decorators.enabled=off                                   | door
            decorators.debug=false                                   | door mark
            decorators.debug=false decorators.traced.enabled=true    | door mark traced
            decorators.enabled=false decorators.mark.enabled=yes     | door mark
            decorators.mark.enabled=FALSE                            | door traced
            decorators.mark.paused=true                              | door traced
            decorators.memoized.enabled=false decorators.mark.colour=red | door mark traced
            """)
    void switchesChooseWhatRuns(String properties, String steps) {
        assertThat(stepsWith(app(Everything.class).withPropertyValues(properties.split(" "))))
                .containsExactly(steps.split(" "));
        assertThat(logs.warnings()).isEmpty();
    }

    @Test
    void removingGuardWarns() {
        assertThat(stepsWith(app(Everything.class).withPropertyValues("decorators.door.enabled=false")))
                .containsExactly("mark", "traced");
        assertThat(logs.warnings()).singleElement().asString().contains("decorators.door.enabled=false", "guard");
    }

    @Retention(RUNTIME)
    @DecoratedBy(HTTPRateLimited.Impl.class)
    @interface HTTPRateLimited {
        class Impl implements Decorator<HTTPRateLimited> {
            @Override
            public Invoker decorate(HTTPRateLimited annotation, DecoratedMethod method, Invoker next) {
                return call -> null;
            }
        }
    }

    static class Limited {
        @HTTPRateLimited
        public void run() {}
    }

    @ParameterizedTest
    @ValueSource(strings = {"DECORATORS_HTTPRATELIMITED_ENABLED", "DECORATORS_HTTP_RATE_LIMITED_ENABLED"})
    void environmentVariablesSwitchUsersDecorators(String variable) {
        app(Limited.class)
                .withPropertyValues("decorators.misuse=fail")
                .withInitializer(context -> context.getEnvironment()
                        .getPropertySources()
                        .addFirst(new SystemEnvironmentPropertySource(
                                "test-systemEnvironment", Map.of(variable, "false"))))
                .run(context -> assertThat(context.getBean(Limited.class)).isExactlyInstanceOf(Limited.class));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            decorators.enabled=maybe          | decorators.enabled is 'maybe'        | Use true or false
            decorators.debug="false"          | decorators.debug is '"false"'        | Remove the quotes
            decorators.debug=o\0f\0f          | decorators.debug is                  | saved as UTF-16
            decorators.debug=2                | decorators.debug is '2'              | Use true or false
            decorators.logged.enabled=nope    | decorators.logged.enabled is 'nope'  | Use true or false
            decorators.nobody.paused=nope     | decorators.nobody.paused is 'nope'   | Use true or false
            decorators.misuse=fial            | decorators.misuse is 'fial'          | Did you mean 'fail'
            decorators.transacted.paused=true | cannot be paused                     | Remove the property
            decorators.door.paused=true       | cannot be paused                     | Remove the property
            """)
    void badSwitchStopsTheStart(String property, String description, String action) {
        assertThat(failureOf(app(Everything.class).withPropertyValues(property)))
                .contains(description, action);
    }

    @ParameterizedTest
    @CsvSource({
        "decorators.loged.enabled=false, Did you mean 'logged'",
        "decorators.marks.paused=true, Did you mean 'mark'",
        "decorators.logged.enable=false, Did you mean 'enabled'",
        "decorators.timed=false, decorators.timed.enabled",
        "decorators.debgu=false, Did you mean 'debug'"
    })
    void straySwitchIsReportedWithTheNearestName(String property, String suggestion) {
        app(Everything.class)
                .withPropertyValues(property)
                .run(context -> assertThat(context).hasNotFailed());
        assertThat(logs.warnings()).singleElement().asString().contains(suggestion);
    }

    static class Ordered {
        @Mark
        @Cacheable("answers")
        public int answer() {
            return 42;
        }
    }

    @EnableCaching(order = 0)
    static class Caching {
        @Bean
        CacheManager cacheManager() {
            return new ConcurrentMapCacheManager();
        }
    }

    @ParameterizedTest
    @CsvSource({"-1, 2", "1, 1"})
    void orderPlacesUsAmongSpringsAdvisors(int order, int callsSeen) {
        app(Caching.class, Ordered.class)
                .withPropertyValues("decorators.order=" + order)
                .run(context -> {
                    context.getBean(Ordered.class).answer();
                    context.getBean(Ordered.class).answer();
                    assertThat(Trail.of(context).take()).hasSize(callsSeen);
                });
    }

    @Test
    void thousandPlainBeansAreNotProxiedAndNoThreadIsStarted() {
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        ApplicationContextRunner app = app().withInitializer(context -> IntStream.range(0, 1_000)
                .forEach(index -> ((GenericApplicationContext) context).registerBean("plain" + index, Object.class)));
        app.run(context -> {
            assertThat(context.getBean("plain999")).isExactlyInstanceOf(Object.class);
            assertThat(Thread.getAllStackTraces().keySet()).isSubsetOf(before);
        });
    }
}
