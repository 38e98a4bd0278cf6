package dev.decorators.actuate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.decorators.logging.Traced;
import dev.decorators.support.Door;
import dev.decorators.support.Mark;
import dev.decorators.support.Trail;
import dev.decorators.support.Web;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.WebApplicationType;

class EndpointTest {

    private static Web web;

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

    @BeforeAll
    static void start() {
        web = start("management.endpoint.decorators.access=unrestricted");
    }

    private static Web start(String access) {
        return new Web(
                WebApplicationType.SERVLET,
                List.of(Web.ServletSecurity.class, Trail.class, Orders.class),
                "management.endpoints.web.exposure.include=decorators",
                "decorators.mark.paused=true",
                "decorators.debug=false",
                access);
    }

    @AfterAll
    static void stop() {
        web.close();
    }

    @AfterEach
    void pauseAgain() {
        change("{\"paused\": true}");
    }

    private static void change(String json) {
        assertThat(web.post("/actuator/decorators/mark", json).statusCode()).isEqualTo(204);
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
        org.skyscreamer.jsonassert.JSONAssert.assertEquals(
                """
                {"decorators": {"mark": {"kind": "normal", "state": "paused"}, "traced": {"kind": "debug", "state": "off"},
                                "logged": {"kind": "normal", "state": "active"}, "door": {"kind": "guard", "state": "active"}},
                 "methods": [
                   {"type": "%s", "method": "place", "parameters": ["java.lang.String", "int[]"],
                    "decorators": [{"name": "door", "source": "method", "state": "active"},
                                   {"name": "mark", "source": "method", "state": "paused"}]},
                   {"method": "list", "decorators": [{"name": "mark"}, {"name": "traced", "state": "off"}]}],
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
    void isReadOnlyByDefault() {
        try (Web guarded = start("unrelated=true")) {
            assertThat(guarded.get("/actuator/decorators", null).statusCode()).isEqualTo(200);
            assertThat(guarded.post("/actuator/decorators/mark", "{\"paused\": false}")
                            .statusCode())
                    .isIn(404, 405);
        }
    }
}
