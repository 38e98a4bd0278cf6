package dev.decorators.actuate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.jayway.jsonpath.JsonPath;
import dev.decorators.logging.Traced;
import dev.decorators.support.Door;
import dev.decorators.support.Mark;
import dev.decorators.support.Trail;
import dev.decorators.support.Web;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.skyscreamer.jsonassert.JSONAssert;
import org.skyscreamer.jsonassert.JSONCompareMode;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.Environment;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.web.server.SecurityWebFilterChain;

@ParameterizedClass
@EnumSource(names = {"SERVLET", "REACTIVE"})
class EndpointTest {

    private static final String MARK = "/actuator/decorators/mark";

    private static Web web;

    @Parameter
    WebApplicationType stack;

    static class Orders {
        @Door
        @Mark
        public void place(String dish, int[] seats) {}

        @Mark("list")
        @Traced
        public void list() {}

        public void both() {
            list();
        }
    }

    static class ReactiveSecurity {
        @Bean
        SecurityWebFilterChain open(ServerHttpSecurity http) {
            return http.csrf(csrf -> csrf.disable()).build();
        }
    }

    @BeforeParameterizedClassInvocation
    static void start(WebApplicationType stack) {
        Class<?> security = stack == WebApplicationType.SERVLET ? Web.ServletSecurity.class : ReactiveSecurity.class;
        web = new Web(
                stack,
                List.of(security, Trail.class, Orders.class),
                "management.endpoints.web.exposure.include=decorators",
                "management.endpoint.decorators.access=unrestricted",
                "decorators.mark.paused=true",
                "decorators.debug=false");
    }

    @AfterParameterizedClassInvocation
    static void stop() {
        web.close();
    }

    @AfterEach
    void dropChanges() {
        assertThat(delete(MARK).statusCode()).isEqualTo(204);
    }

    private static HttpResponse<String> delete(String path) {
        String port = web.bean(Environment.class).getProperty("local.server.port");
        HttpRequest request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
                .DELETE()
                .build();
        return HttpClient.newHttpClient()
                .sendAsync(request, HttpResponse.BodyHandlers.ofString())
                .join();
    }

    private static void change(String json) {
        assertThat(web.post(MARK, json).statusCode()).isEqualTo(204);
    }

    private static List<String> marks() {
        web.bean(Orders.class).place("tea", null);
        web.bean(Orders.class).list();
        return web.bean(Trail.class).take().stream()
                .filter(step -> !step.equals("door"))
                .toList();
    }

    @Test
    void showsDecoratorsMethodsAndProblems() throws Exception {
        JSONAssert.assertEquals(
                """
                {"decorators": {"mark": {"kind": "normal", "state": "paused"}, "traced": {"kind": "debug", "state": "off"},
                                "logged": {"kind": "normal", "state": "active"}, "door": {"kind": "guard", "state": "active"}},
                 "methods": [
                   {"type": "%s", "method": "place", "parameters": ["java.lang.String", "int[]"],
                    "decorators": [{"name": "door", "source": "method", "state": "active"},
                                   {"name": "mark", "source": "method", "state": "paused"}],
                    "advice": {"outer": [], "inner": []}},
                   {"method": "list", "decorators": [{"name": "mark"}, {"name": "traced", "state": "off"}]}],
                 "accepted": [],
                 "problems": [{"method": "Orders.list",
                               "description": "Orders.both calls Orders.list on this, so that call skips @Mark."}]}
                """.formatted(Orders.class.getName()),
                web.get("/actuator/decorators", null).body(),
                false);
    }

    @Test
    void resumesOneMethodForAWhile() {
        assertThat(marks()).isEmpty();
        change("{\"paused\": false, \"match\": \"Ord?rs.p*\", \"duration\": \"1h\"}");
        change("{\"paused\": false, \"match\": \"*.list\", \"duration\": \"200ms\"}");
        await().untilAsserted(() -> assertThat(marks()).containsExactly("mark"));
        change("{\"paused\": true, \"duration\": \"200ms\"}");
        await().pollDelay(Duration.ofMillis(250))
                .untilAsserted(() -> assertThat(marks()).containsExactly("mark"));
    }

    @Test
    void matchIsGlobAndNeverRegularExpression() {
        change("{\"paused\": false, \"match\": \"Orders.(place|list)\"}");
        change("{\"paused\": false, \"match\": \".*\"}");
        change("{\"paused\": false, \"match\": \"" + "*O".repeat(250) + "\"}");
        assertThat(marks()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            door    | {"paused": true}                           | 400 | guard or essential
            locked  | {"paused": true}                           | 400 | guard or essential
            traced  | {"paused": false}                          | 400 | removed at start-up
            marc    | {"paused": false}                          | 404 | Did you mean 'mark'
            mark    | {}                                         | 400 | true or false
            mark    | {"paused": "perhaps"}                      | 400 | true or false
            mark    | {"paused": false, "duration": "soon"}      | 400 | positive time
            mark    | {"paused": false, "duration": "-5m"}       | 400 | positive time
            mark    | {"paused": false, "mach": "Orders.list"}   | 400 | no field 'mach'. Did you mean 'match'
            mark    | {"paused": false, "Duration": "5m"}        | 400 | Did you mean 'duration'
            mark    | {"pause": false}                           | 400 | Did you mean 'paused'
            mark    | {"paused": false, "methods": null}         | 400 | no field 'methods'
            logged  | {"paused": false, "name": "mark"}          | 400 | no field 'name'
            mark?m= | {"paused": false}                          | 400 | no field 'm'
            mark    | {"paused": false, "match": ""}             | 400 | is empty
            mark    | {"paused": false, "match": "*\\nERROR x"}  | 400 | control character
            mark    | {"paused": false, "match": "LONG"}         | 400 | the limit is 500
            """)
    void badRequestGetsReasonAndChangesNothing(String name, String json, int status, String reason) {
        HttpResponse<String> response = web.post("/actuator/decorators/" + name, json.replace("LONG", "*".repeat(501)));
        assertThat(response.statusCode()).isEqualTo(status);
        assertThat(response.body()).contains(reason);
        assertThat(marks()).isEmpty();
    }

    @Test
    void listsChangesInForceAndDropsThem() throws Exception {
        Instant before = Instant.now().minusMillis(1);
        change("{\"paused\": false}");
        change("{\"paused\": true, \"match\": \"*.list\", \"duration\": \"1h\"}");
        change("{\"paused\": true, \"match\": \"Nothing.*\", \"duration\": \"999999999999d\"}");
        change("{\"paused\": true, \"duration\": \"1ms\"}");

        await().untilAsserted(
                        () -> JSONAssert.assertEquals("""
                {"kind": "normal", "state": "active",
                 "changes": [{"paused": false, "methods": 2}, {"paused": true, "match": "*.list", "methods": 1},
                             {"paused": true, "match": "Nothing.*", "methods": 0}]}
                """, web.get(MARK, null).body(), JSONCompareMode.STRICT_ORDER));
        Instant expires = Instant.parse(JsonPath.read(web.get(MARK, null).body(), "changes[1].expires"));
        assertThat(expires.minus(Duration.ofHours(1))).isBetween(before, Instant.now());
        assertThat(marks()).containsExactly("mark");

        assertThat(delete(MARK).statusCode()).isEqualTo(204);
        JSONAssert.assertEquals(
                "{kind: normal, state: paused, changes: []}",
                web.get(MARK, null).body(),
                true);
        assertThat(marks()).isEmpty();
    }

    @Test
    void deleteDropsNoOtherDecoratorsChangesAndTakesNoMatch() {
        change("{\"paused\": false}");

        assertThat(delete("/actuator/decorators/logged").statusCode()).isEqualTo(204);
        assertThat(delete("/actuator/decorators/door").statusCode()).isEqualTo(204);
        assertThat(delete(MARK + "?match=Orders.list").statusCode()).isEqualTo(400);
        assertThat(marks()).containsExactly("mark", "list");
    }

    @Test
    void fieldsMayStandInTheQueryBesideSecuritysToken() {
        assertThat(web.post(MARK + "?paused=false&_csrf=token", "{}").statusCode())
                .isEqualTo(204);
        assertThat(marks()).containsExactly("mark", "list");
    }

    @Test
    void everyKnownNameCanBeReadAndAnUnknownOneGetsTheNearest() {
        assertThat(web.get("/actuator/decorators/door", null).body()).contains("guard", "active");
        assertThat(web.get("/actuator/decorators/traced", null).body()).contains("debug", "off");
        assertThat(List.of(web.get("/actuator/decorators/marc", null), delete("/actuator/decorators/marc")))
                .allSatisfy(response -> {
                    assertThat(response.statusCode()).isEqualTo(404);
                    assertThat(response.body()).contains("Did you mean 'mark'");
                });
    }
}
