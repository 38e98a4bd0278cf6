package dev.decorators.refresh;

import static org.assertj.core.api.Assertions.assertThat;

import dev.decorators.actuate.DecoratorsEndpoint;
import dev.decorators.actuate.Endpoints;
import dev.decorators.assembly.Assembly;
import dev.decorators.support.Mark;
import dev.decorators.support.Trail;
import dev.decorators.support.WithApp;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationEvent;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/** With an event of its own. The project {@code consumers/fleet} has Spring Cloud itself. */
class RefreshTest extends WithApp {

    private final Map<String, Object> properties = new HashMap<>();
    private final Map<String, Object> variables = new HashMap<>();
    private final ApplicationContextRunner app = app(Orders.class, Listening.class)
            .withPropertyValues("decorators.debug=false")
            .withInitializer(context -> {
                context.getEnvironment().getPropertySources().addFirst(new MapPropertySource("file", properties));
                context.getEnvironment()
                        .getPropertySources()
                        .addFirst(new SystemEnvironmentPropertySource("test-systemEnvironment", variables));
            });

    static class Orders {
        @Mark("place")
        public void place() {}

        @Mark("list")
        public void list() {}
    }

    static class Changed extends ApplicationEvent {
        Changed() {
            super("refresh");
        }
    }

    static class Listening {
        @Bean
        Refreshes refreshes(Assembly parts, ApplicationContext context) {
            return new Refreshes(Changed.class, context.getEnvironment(), parts.catalog(), parts.pauses());
        }
    }

    private static List<String> marksAfterRefresh(ApplicationContext context) {
        context.publishEvent(new Changed());
        context.getBean(Orders.class).place();
        context.getBean(Orders.class).list();
        return Trail.of(context).take();
    }

    @ParameterizedTest
    @ValueSource(strings = {"decorators.mark.paused", "Decorators.Mark.PAUSED", "DECORATORS_MARK_PAUSED"})
    void propertyPausesInAnySpellingUntilItIsRemoved(String key) {
        Map<String, Object> source = key.contains("_") ? variables : properties;
        app.run(context -> {
            source.put(key, "true");
            assertThat(marksAfterRefresh(context)).isEmpty();
            assertThat(Endpoints.of(context).decorator("mark").state()).isEqualTo("paused");

            source.clear();
            assertThat(marksAfterRefresh(context)).containsExactly("place", "list");
            assertThat(logs.at("INFO"))
                    .contains("Decorator 'mark' paused by its property", "Decorator 'mark' resumed by its property");
            assertThat(logs.warnings()).isEmpty();
        });
    }

    @Test
    void followsAPlaceholderAndIgnoresAnOverriddenSource() {
        properties.putAll(Map.of("decorators.mark.paused", "${quiet}", "quiet", "true"));
        app.run(context -> {
            properties.put("quiet", "false");
            assertThat(marksAfterRefresh(context)).hasSize(2);

            variables.put("DECORATORS_MARK_PAUSED", "false");
            properties.put("decorators.mark.paused", "true");
            assertThat(marksAfterRefresh(context)).hasSize(2);
        });
    }

    @Test
    void propertyLiesUnderTheEndpointsChanges() {
        app.run(context -> {
            DecoratorsEndpoint endpoint = Endpoints.of(context);
            endpoint.change("mark", "false", "Orders.list", "1h");
            properties.put("decorators.mark.paused", "true");
            assertThat(marksAfterRefresh(context)).containsExactly("list");
            assertThat(endpoint.decorator("mark").changes()).hasSize(1);

            endpoint.reset("mark");
            assertThat(marksAfterRefresh(context)).isEmpty();
        });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            decorators.mark.paused         | perhaps | Use true or false
            decorators.mark.paused         | ${decorators.mark.paused} | Use true or false
            decorators.colorize.paused     | perhaps | Use true or false
            decorators.transacted.paused   | true    | cannot be paused
            decorators.traced.paused       | false   | removed at start-up
            decorators.marc.paused         | true    | Did you mean 'mark'
            decorators.mark.pause          | false   | not a switch
            decorators.accepted[0]         | Orders.* | Restart
            decorators.mark.enabled        | false   | Restart
            decorators.colorize.enabled    | false   | Restart
            decorators.enabled             | false   | Restart
            decorators.mode                | weaving | Restart
            decorators.rules[0].decorator  | logged  | Restart
            decorators.logged.masked-names | iban    | Restart
            """)
    void otherChangeIsLoggedOnceAndChangesNothing(String key, String value, String reason) {
        properties.put("decorators.mark.paused", "true");
        app.run(context -> {
            properties.put(key, value);
            context.publishEvent(new Changed());

            assertThat(marksAfterRefresh(context)).isEmpty();
            assertThat(logs.warnings())
                    .singleElement()
                    .asString()
                    .startsWith(key + " has changed")
                    .contains(reason);
            assertThat(Endpoints.of(context).decorator("colorize").state()).isEqualTo("active");
        });
    }

    @Test
    void badValueKeepsNoOtherFromTakingEffectAndUndoingAChangeIsSilent() {
        app.run(context -> {
            properties.putAll(Map.of(
                    "decorators.logged.paused", "perhaps", "decorators.mark.paused", "on", "decorators.order", "1"));
            assertThat(marksAfterRefresh(context)).isEmpty();
            assertThat(logs.warnings()).hasSize(2);

            properties.clear();
            assertThat(marksAfterRefresh(context)).hasSize(2);
            assertThat(logs.warnings()).hasSize(2);
        });
    }

    @Test
    void saysNothingOfPropertiesThatAreNotOurs() {
        app.run(context -> {
            properties.putAll(Map.of("decorators.audited.threshold", "3", "server.port", "0"));
            assertThat(marksAfterRefresh(context)).hasSize(2);
            assertThat(logs.warnings()).isEmpty();
        });
    }

    @Test
    void otherEventsAreNoRefreshAndWithoutSpringCloudNothingListens() {
        app.run(context -> {
            properties.put("decorators.mark.paused", "true");
            context.publishEvent("something else");
            assertThat(Endpoints.of(context).decorator("mark").state()).isEqualTo("active");
        });
        app().run(context -> assertThat(context).doesNotHaveBean(Refreshes.class));
    }
}
