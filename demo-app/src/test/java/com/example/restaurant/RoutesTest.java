package com.example.restaurant;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.web.server.LocalServerPort;
import tools.jackson.databind.JsonNode;

@SpringBootTest(webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT)
class RoutesTest {

    private final Client client;

    RoutesTest(@LocalServerPort int port) {
        this.client = new Client(port);
    }

    @Test
    void menuIsOpenToAll() {
        assertThat(client.get("/api/menu", null).json().findValuesAsString("name"))
                .containsExactly("Tiramisu", "Minestrone", "Margherita", "Risotto");
    }

    @Test
    void onlyStaffCanOrder() {
        long stored = client.ordersStored();
        long timed = client.timedCalls("place");

        assertThat(client.order(null, "Risotto").status()).isEqualTo(401);
        assertThat(client.order("stranger", "Risotto").status()).isEqualTo(401);
        assertThat(client.order("waiter", "Risotto", "Tiramisu").status()).isEqualTo(201);

        JsonNode orders = client.get("/api/orders", "waiter").json();
        assertThat(orders).hasSize((int) stored + 1);
        assertThat(orders.get(0).get("dishes")).hasToString("[\"Risotto\",\"Tiramisu\"]");
        assertThat(orders.get(0).get("cents").asInt()).isEqualTo(2050);
        assertThat(client.get("/api/orders?limit=1", "waiter").json()).containsExactly(orders.get(0));
        assertThat(client.timedCalls("place")).isEqualTo(timed + 1);
    }

    @Test
    void unknownDishRollsBackTheRowsBeforeIt() {
        String before = client.get("/api/takings", "manager").body();

        Client.Answer answer = client.order("waiter", "Risotto", "'); drop table line; --");

        assertThat(answer.status()).isEqualTo(422);
        assertThat(answer.body()).contains("is not on the menu");
        assertThat(client.get("/api/takings", "manager").body()).isEqualTo(before);
    }

    @ParameterizedTest
    @ValueSource(strings = {"{}", "{\"dishes\":[]}", "{\"dishes\":[null]}", "{\"dishes\":7}", "soup"})
    void malformedOrderIsABadRequest(String json) {
        assertThat(client.post("/api/orders", "waiter", json).status()).isEqualTo(400);
    }

    @Test
    void takingsAreTheManagers() {
        assertThat(client.get("/api/takings", null).status()).isEqualTo(401);
        assertThat(client.get("/api/takings", "waiter").status()).isEqualTo(403);
        assertThat(client.get("/api/takings", "manager").status()).isEqualTo(200);
    }

    @Test
    void onlyTheManagerWritesToTheEndpoint() {
        String resume = "{\"paused\":false}";
        assertThat(client.post("/actuator/decorators/logged", null, resume).status())
                .isEqualTo(401);
        assertThat(client.post("/actuator/decorators/logged", "waiter", resume).status())
                .isEqualTo(403);
        assertThat(client.post("/actuator/decorators/logged", "manager", resume).status())
                .isEqualTo(204);

        assertThat(client.delete("/actuator/decorators/logged", null).status()).isEqualTo(401);
        assertThat(client.delete("/actuator/decorators/logged", "waiter").status())
                .isEqualTo(403);
        assertThat(client.get("/actuator/decorators/logged", null).json().get("changes"))
                .hasSize(1);
        assertThat(client.delete("/actuator/decorators/logged", "manager").status())
                .isEqualTo(204);
        assertThat(client.get("/actuator/decorators/logged", null).json().get("changes"))
                .isEmpty();
    }

    @Test
    void flakySupplierIsRetriedAndLeftAtTheTimeLimit() {
        long retries = client.count("decorators.retries", "price");
        long timeouts = client.count("decorators.timeouts", "price");

        JsonNode quote = client.quote("waiter", "FLAKY").json();

        assertThat(quote.get("attempts")).hasToString("[\"BUSY\",\"SILENT\",\"ANSWERED\"]");
        assertThat(quote.get("fallback").asBoolean()).isFalse();
        assertThat(client.count("decorators.retries", "price")).isEqualTo(retries + 2);
        assertThat(client.count("decorators.timeouts", "price")).isGreaterThan(timeouts);
    }

    @Test
    void lastKnownPriceStandsInAfterTheThirdAttempt() {
        JsonNode fresh = client.quote("waiter", "PROMPT").json();
        long fallbacks = client.count("decorators.recovered", "price");

        JsonNode stale = client.quote("waiter", "SWAMPED").json();

        assertThat(fresh.get("attempts")).hasSize(1);
        assertThat(stale.get("attempts")).hasSize(3);
        assertThat(stale.get("fallback").asBoolean()).isTrue();
        assertThat(stale.get("cents")).isEqualTo(fresh.get("cents"));
        assertThat(client.count("decorators.recovered", "price")).isEqualTo(fallbacks + 1);
    }

    @Test
    void guestGetsNoFallback() {
        assertThat(client.quote(null, "SWAMPED").status()).isEqualTo(401);
    }

    @ParameterizedTest
    @ValueSource(strings = {"{}", "{\"mood\":\"GRUMPY\"}", "fish"})
    void malformedEnquiryIsABadRequest(String json) {
        assertThat(client.post("/api/quotes", "waiter", json).status()).isEqualTo(400);
    }

    @Test
    void bookingsOfTheTourWereObserved() {
        assertThat(client.count("method.observed", "book")).isEqualTo(2);
    }

    @Test
    void usesEveryDecoratorAndHasNoProblem() {
        JsonNode report = client.get("/actuator/decorators", null).json();

        assertThat(report.get("problems")).isEmpty();
        assertThat(report.get("methods").findValuesAsString("name"))
                .containsAll(report.get("decorators").propertyNames())
                .contains("doubled", "on-key", "memoized");
    }
}
