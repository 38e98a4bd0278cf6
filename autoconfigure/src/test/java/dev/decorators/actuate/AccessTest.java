package dev.decorators.actuate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.decorators.autoconfigure.DecoratorsAutoConfiguration;
import dev.decorators.support.Mark;
import dev.decorators.support.Trail;
import dev.decorators.support.WithApp;
import java.util.List;
import java.util.Map;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.MBeanServerFactory;
import javax.management.ObjectName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.actuate.autoconfigure.endpoint.EndpointAutoConfiguration;
import org.springframework.boot.actuate.autoconfigure.endpoint.jmx.JmxEndpointAutoConfiguration;
import org.springframework.boot.actuate.autoconfigure.endpoint.web.WebEndpointAutoConfiguration;
import org.springframework.boot.actuate.endpoint.web.WebEndpointsSupplier;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.WebApplicationContextRunner;

class AccessTest extends WithApp {

    private final MBeanServer server = MBeanServerFactory.newMBeanServer();

    static class Orders {
        @Mark
        public void place() {}
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            unrelated=true                                                                 | GET GET
            management.endpoint.decorators.access=UNRESTRICTED                             | GET GET POST DELETE
            management.endpoint.decorators.enabled=true                                    | GET GET POST DELETE
            management.endpoints.access.default=UNRESTRICTED                               | GET GET POST DELETE
            management.endpoints.enabled-by-default=true                                   | GET GET POST DELETE
            management.endpoint.decorators.enabled=true management.endpoints.access.max-permitted=READ_ONLY | GET GET
            """)
    void isReadOnlyUntilAPropertyOpensIt(String properties, String routes) {
        new WebApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(
                        DecoratorsAutoConfiguration.class,
                        EndpointAutoConfiguration.class,
                        WebEndpointAutoConfiguration.class))
                .withPropertyValues("management.endpoints.web.exposure.include=decorators")
                .withPropertyValues(properties.split(" "))
                .run(context -> assertThat(
                                context.getBean(WebEndpointsSupplier.class).getEndpoints())
                        .flatMap(endpoint -> endpoint.getOperations())
                        .map(operation ->
                                operation.getRequestPredicate().getHttpMethod().name())
                        .containsExactlyInAnyOrder(routes.split(" ")));
    }

    @Test
    void jmxShowsChangesAndResets() {
        app(Orders.class)
                .withConfiguration(
                        AutoConfigurations.of(EndpointAutoConfiguration.class, JmxEndpointAutoConfiguration.class))
                .withBean(MBeanServer.class, () -> server)
                .withPropertyValues(
                        "spring.jmx.enabled=true",
                        "management.endpoints.jmx.exposure.include=decorators",
                        "management.endpoint.decorators.access=UNRESTRICTED")
                .run(context -> {
                    assertThat(invoke("change", "mark", "true", "Orders.*", "1h"))
                            .containsKeys("methods", "accepted");
                    context.getBean(Orders.class).place();
                    assertThat(Trail.of(context).take()).isEmpty();
                    assertThat(invoke("decorator", "mark").get("changes"))
                            .asString()
                            .matches("\\[\\{paused=true, match=Orders.\\*, expires=\\S+Z, methods=1}]");

                    assertThat(invoke("reset", "mark")).containsEntry("changes", List.of());
                    context.getBean(Orders.class).place();
                    assertThat(Trail.of(context).take()).containsExactly("mark");
                    assertThatThrownBy(() -> invoke("reset", "marc")).hasMessageContaining("Did you mean 'mark'");
                });
    }

    @SuppressWarnings("unchecked")
    private Map<String, Object> invoke(String operation, Object... arguments) throws JMException {
        ObjectName name = new ObjectName("org.springframework.boot:type=Endpoint,name=Decorators");
        return (Map<String, Object>) server.invoke(name, operation, arguments, null);
    }
}
