package com.example.shop;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.jayway.jsonpath.DocumentContext;
import com.jayway.jsonpath.JsonPath;
import java.io.IOException;
import java.util.List;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.aop.Advisor;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.boot.test.web.server.LocalServerPort;
import org.springframework.core.SpringVersion;
import org.springframework.http.MediaType;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.test.context.support.WithMockUser;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.web.client.RestClient;

@SpringBootTest(
        webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT,
        properties = {
            "management.prometheus.metrics.export.enabled=true",
            "spring.jmx.enabled=true",
            "management.endpoints.jmx.exposure.include=decorators"
        })
@ExtendWith(OutputCaptureExtension.class)
class ShopTest {
    @Autowired
    private Shop shop;

    @Autowired
    private Items items;

    @LocalServerPort
    private int port;

    @Test
    void versionsAreThoseOfTheUsersBoot() {
        assertThat(List.of(Advisor.class, PlatformTransactionManager.class))
                .extracting(type -> type.getPackage().getImplementationVersion())
                .containsOnly(SpringVersion.getVersion());
        assertThat(List.of(AutoConfiguration.class, SpringApplication.class))
                .extracting(type -> type.getPackage().getImplementationVersion())
                .containsOnly(SpringBootTest.class.getPackage().getImplementationVersion());
    }

    @Test
    void guardsAnswerOverHttp() {
        assertThat(get("/restock", null)).startsWith("401");
        assertThat(get("/restock", "bob")).startsWith("403");
        assertThat(get("/restock", "ada")).isEqualTo("200 delivered");
        assertThat(get("/delivery", null)).startsWith("401");
        assertThat(get("/delivery", "bob")).isEqualTo("200 Tomorrow");
    }

    @Test
    void checkedExceptionRollsBack() {
        assertThatIOException().isThrownBy(() -> shop.stock("broken"));

        assertThat(items.countByName("broken")).isZero();
    }

    @Test
    void metersAreScraped() throws IOException {
        shop.stock("tea");

        assertThat(get("/actuator/prometheus", null))
                .containsPattern(
                        "method_timed_seconds_count\\{class=\"com.example.shop.Shop\",exception=\"none\",method=\"stock\"} [1-9]")
                .containsPattern(
                        "items_seconds_count\\{class=\"com.example.shop.Items\",exception=\"none\",method=\"save\"} [1-9]")
                .contains(
                        "method_cpu_seconds_count",
                        "method_allocated_bytes_count",
                        "decorators_denied_total",
                        "cache_gets_total",
                        "supplier=\"acme\"");
    }

    @Test
    void failuresAreRetriedLimitedRecoveredAndCounted(@Autowired Supplier supplier) {
        assertThat(supplier.order("wine")).isEqualTo("wine from the cellar, with 0 left over");
        assertThat(supplier.price("wine").block()).isEqualTo(4);

        assertThat(get("/actuator/prometheus", null))
                .containsPattern("decorators_retries_total\\{.*method=\"order\"} 2")
                .containsPattern("decorators_timeouts_total\\{.*method=\"price\"} 1")
                .containsPattern("decorators_recovered_total\\{.*method=\"order\"} 1")
                .containsPattern("supplies_seconds_count\\{.*error=\"none\",method=\"order\"} 1");
    }

    @Test
    void structuredLinesCarryMethodAndOutcome(CapturedOutput output) throws IOException {
        shop.stock("rice");

        assertThat(output.getOut()
                        .lines()
                        .filter(line -> line.contains("\"message\":\"stock(name=\\\"rice\\\") -> 1\"")))
                .singleElement()
                .asString()
                .contains("\"method\":\"Shop.stock\"", "\"outcome\":\"success\"");
    }

    @Test
    void resilience4jRetriesOutsideTheDecorators(CapturedOutput output) {
        assertThat(shop.restock()).isEqualTo("delivered");

        assertThat(output)
                .containsSubsequence(
                        "restock() threw IllegalStateException: busy",
                        "restock() threw IllegalStateException: busy",
                        "restock() -> ");
    }

    @Test
    @WithMockUser(roles = "ADMIN")
    void preAuthorizeComesBeforeARememberedResult() {
        assertThat(List.of(shop.quote(), shop.quote())).containsExactly(1, 1);

        SecurityContextHolder.getContext().setAuthentication(new TestingAuthenticationToken("bob", "", "ROLE_USER"));
        assertThatThrownBy(shop::quote).isInstanceOf(AccessDeniedException.class);
    }

    @Test
    void repositoryIsGuardedByItsInterface() {
        assertThatThrownBy(items::deleteAll).isInstanceOf(AuthenticationException.class);
    }

    @Test
    void endpointPausesWithAndWithoutOptionalFields(CapturedOutput output) {
        assertThat(change("{\"paused\":true,\"match\":\"Items.*\",\"duration\":\"5m\"}"))
                .startsWith("204");
        items.countByName("unseen");
        assertThat(get("/actuator/decorators", null)).contains("\"state\":\"paused\"", "\"problems\":[]");
        assertThat(change("{\"paused\":false}")).startsWith("204");
        items.countByName("seen");

        assertThat(output).contains("countByName(name=\\\"seen").doesNotContain("unseen");
        assertThat(change("{}")).startsWith("400").contains("'paused' must be true or false");
    }

    @Test
    void endpointShowsAndDropsChangesAndRefusesAnUnknownField() {
        assertThat(change("{\"paused\":true,\"mach\":\"Items.*\"}"))
                .startsWith("400")
                .contains("Did you mean 'match'");
        assertThat(change("{\"paused\":true,\"match\":\"com.example.shop.Shop.stock\",\"duration\":\"5m\"}"))
                .startsWith("204");
        assertThat(get("/actuator/decorators/logged", null)).contains("\"methods\":1", "\"expires\":\"2");

        assertThat(send(RestClient.create().delete().uri("http://127.0.0.1:" + port + "/actuator/decorators/logged")))
                .startsWith("204");
        assertThat(get("/actuator/decorators/logged", null)).contains("\"changes\":[]");
    }

    @Test
    void endpointNamesOtherLibrariesAdvice() {
        DocumentContext report =
                JsonPath.parse(get("/actuator/decorators", null).substring("200 ".length()));
        String advice = "methods[?(@.type == 'com.example.shop.%s' && @.method == '%s')].advice.%s[*]";

        assertThat(report.<List<String>>read(advice.formatted("Shop", "restock", "outer")))
                .containsExactly("retry");
        assertThat(report.<List<String>>read(advice.formatted("Shop", "quote", "outer")))
                .containsExactly("security");
        assertThat(report.<List<String>>read(advice.formatted("Items", "save", "inner")))
                .contains("transaction");
    }

    @Test
    void endpointWorksOverJmx(@Autowired MBeanServer server) throws JMException {
        ObjectName endpoint = new ObjectName("org.springframework.boot:type=Endpoint,name=Decorators");
        server.invoke(endpoint, "change", new Object[] {"profiled", "true", null, "5m"}, null);

        assertThat(server.invoke(endpoint, "decorator", new Object[] {"profiled"}, null))
                .asString()
                .contains("state=paused", "expires=2", "methods=1");
        assertThat(server.invoke(endpoint, "reset", new Object[] {"profiled"}, null))
                .asString()
                .contains("state=active", "changes=[]");
    }

    private String get(String path, String user) {
        return send(RestClient.create()
                .get()
                .uri("http://127.0.0.1:" + port + path)
                .headers(headers -> {
                    if (user != null) {
                        headers.setBasicAuth(user, user);
                    }
                }));
    }

    private String change(String json) {
        return send(RestClient.create()
                .post()
                .uri("http://127.0.0.1:" + port + "/actuator/decorators/logged")
                .contentType(MediaType.APPLICATION_JSON)
                .body(json));
    }

    private static String send(RestClient.RequestHeadersSpec<?> request) {
        return request.exchange((sent, response) -> response.getStatusCode().value() + " "
                + new String(response.getBody().readAllBytes(), UTF_8));
    }
}
