package com.example.restaurant;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Map;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Talks to a running demo. Each user's password is the name; null is nobody. */
final class Client {

    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final String base;

    Client(int port) {
        this.base = "http://127.0.0.1:" + port;
    }

    Answer get(String path, String user) {
        return send(request(path, user));
    }

    Answer post(String path, String user, String json) {
        return send(request(path, user)
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(json)));
    }

    Answer delete(String path, String user) {
        return send(request(path, user).DELETE());
    }

    Answer quote(String user, String mood) {
        return post("/api/quotes", user, "{\"mood\":\"" + mood + "\"}");
    }

    Answer order(String user, String... dishes) {
        return post("/api/orders", user, JsonMapper.shared().writeValueAsString(Map.of("dishes", dishes)));
    }

    long ordersStored() {
        return get("/api/takings", "manager").json().get("orders").asLong();
    }

    long timedCalls(String method) {
        return count("method.timed", method);
    }

    long count(String meter, String method) {
        return get("/actuator/metrics/" + meter + "?tag=method:" + method, null)
                .json()
                .get("measurements")
                .valueStream()
                .filter(each -> each.get("statistic").asString().equals("COUNT"))
                .findFirst()
                .orElseThrow()
                .get("value")
                .asLong();
    }

    private HttpRequest.Builder request(String path, String user) {
        HttpRequest.Builder request =
                HttpRequest.newBuilder(URI.create(base + path)).timeout(Duration.ofMinutes(1));
        return user == null
                ? request
                : request.header(
                        "Authorization",
                        "Basic " + org.springframework.http.HttpHeaders.encodeBasicAuth(user, user, null));
    }

    private Answer send(HttpRequest.Builder request) {
        try {
            HttpResponse<String> response = http.send(request.build(), HttpResponse.BodyHandlers.ofString());
            return new Answer(response.statusCode(), response.body());
        } catch (IOException | InterruptedException failure) {
            throw new AssertionError(failure);
        }
    }

    record Answer(int status, String body) {
        JsonNode json() {
            return JsonMapper.shared().readTree(body);
        }
    }
}
