package dev.decorators.support;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;
import org.springframework.security.web.SecurityFilterChain;

/** A real application on a free loopback port, and a client for it. */
public final class Web implements AutoCloseable {

    private final ConfigurableApplicationContext context;
    private final HttpClient client = HttpClient.newHttpClient();

    public Web(WebApplicationType type, List<Class<?>> sources, String... properties) {
        this.context = new SpringApplicationBuilder(sources.toArray(Class<?>[]::new))
                .sources(Auto.class)
                .web(type)
                .properties(
                        "server.address=127.0.0.1",
                        "server.port=0",
                        "spring.main.banner-mode=off",
                        "server.shutdown=immediate")
                .properties("spring.data.jpa.repositories.enabled=false", "spring.jpa.open-in-view=false")
                .properties(properties)
                .run();
    }

    public <T> T bean(Class<T> type) {
        return context.getBean(type);
    }

    /** @param user also the password; null for nobody */
    public HttpResponse<String> get(String path, String user) {
        return send(request(path, user));
    }

    /** The same, without waiting for the answer. */
    public CompletableFuture<HttpResponse<String>> getLater(String path, String user) {
        return client.sendAsync(request(path, user).build(), HttpResponse.BodyHandlers.ofString());
    }

    public HttpResponse<String> post(String path, String json) {
        return send(request(path, null)
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(json)));
    }

    private HttpRequest.Builder request(String path, String user) {
        String port = context.getEnvironment().getProperty("local.server.port");
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path));
        return user == null
                ? request
                : request.header(
                        "Authorization",
                        "Basic " + org.springframework.http.HttpHeaders.encodeBasicAuth(user, user, null));
    }

    private HttpResponse<String> send(HttpRequest.Builder request) {
        return client.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString())
                .join();
    }

    @Override
    public void close() {
        context.close();
    }

    @EnableAutoConfiguration
    static class Auto {}

    /** No URL rules, so that only decorators guard. */
    public static class ServletSecurity {
        @Bean
        SecurityFilterChain open(HttpSecurity http) {
            return http.csrf(csrf -> csrf.disable())
                    .httpBasic(org.springframework.security.config.Customizer.withDefaults())
                    .build();
        }

        @Bean
        InMemoryUserDetailsManager users() {
            return new InMemoryUserDetailsManager(user("ada", "ADMIN"), user("bob", "USER"));
        }
    }

    public static UserDetails user(String name, String role) {
        return org.springframework.security.core.userdetails.User.withUsername(name)
                .password("{noop}" + name)
                .roles(role)
                .build();
    }
}
