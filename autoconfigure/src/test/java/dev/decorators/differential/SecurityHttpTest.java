package dev.decorators.differential;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.decorators.security.Authenticated;
import dev.decorators.support.Web;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.annotation.Bean;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.authorization.AuthorizationDeniedException;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.config.annotation.method.configuration.EnableReactiveMethodSecurity;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.core.userdetails.MapReactiveUserDetailsService;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.security.web.server.authentication.HttpStatusServerEntryPoint;
import org.springframework.security.web.server.authorization.HttpStatusServerAccessDeniedHandler;
import org.springframework.stereotype.Component;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Schedulers;

/** What a client sees of {@code @PreAuthorize} and of {@code @Authenticated}, on real servers. */
@DisabledIfSystemProperty(named = "woven", matches = "true", disabledReason = "Its servers use proxies in any JVM")
class SecurityHttpTest {

    private static final List<String> SIDES = List.of("theirs", "ours");
    private static final String NO_DATABASE =
            "spring.autoconfigure.exclude=org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration,"
                    + "org.springframework.boot.tomcat.autoconfigure.reactive.TomcatReactiveWebServerAutoConfiguration";

    private static Web mvc;
    private static Web webFlux;

    public interface Desk {
        String plain();

        Mono<String> mono();

        Flux<String> flux();

        Mono<String> relay(Supplier<Mono<String>> body);
    }

    @Component("theirs")
    static class Theirs implements Desk {
        @Override
        @PreAuthorize("hasRole('ADMIN')")
        public String plain() {
            return "in";
        }

        @Override
        @PreAuthorize("hasRole('ADMIN')")
        public Mono<String> mono() {
            return Mono.just("in");
        }

        @Override
        @PreAuthorize("hasRole('ADMIN')")
        public Flux<String> flux() {
            return Flux.just("in");
        }

        @Override
        @PreAuthorize("isAuthenticated()")
        public Mono<String> relay(Supplier<Mono<String>> body) {
            return body.get();
        }
    }

    @Component("ours")
    static class Ours implements Desk {
        @Override
        @Authenticated(roles = "ADMIN")
        public String plain() {
            return "in";
        }

        @Override
        @Authenticated(roles = "ADMIN")
        public Mono<String> mono() {
            return Mono.just("in");
        }

        @Override
        @Authenticated(roles = "ADMIN")
        public Flux<String> flux() {
            return Flux.just("in");
        }

        @Override
        @Authenticated
        public Mono<String> relay(Supplier<Mono<String>> body) {
            return body.get();
        }
    }

    @RestController
    static class Routes {
        private final Map<String, Desk> desks;
        private volatile Sinks.Empty<Void> sink = Sinks.empty();

        Routes(Map<String, Desk> desks) {
            this.desks = desks;
        }

        @GetMapping("/{side}/{how}")
        Mono<String> route(@PathVariable String side, @PathVariable String how) {
            Desk desk = desks.get(side);
            return switch (how) {
                case "plain" -> Mono.just(desk.plain());
                case "mono" -> desk.mono();
                case "flux" -> desk.flux().next();
                case "elsewhere" -> desk.mono().subscribeOn(Schedulers.boundedElastic());
                case "nested" -> desk.relay(desk::mono).subscribeOn(Schedulers.boundedElastic());
                case "nestedPlain" ->
                    desk.relay(() -> Mono.just(desk.plain())).subscribeOn(Schedulers.boundedElastic());
                case "calledLater" -> Mono.delay(Duration.ofMillis(1)).flatMap(tick -> desk.mono());
                case "waiting" -> sink.asMono().then(desk.mono());
                case "waitingNested" -> sink.asMono().then(desk.relay(desk::mono));
                case "waitingNestedPlain" -> sink.asMono().then(desk.relay(() -> Mono.just(desk.plain())));
                case "waitingToCall" -> sink.asMono().then(Mono.defer(desk::mono));
                default -> throw new IllegalArgumentException(how);
            };
        }

        @GetMapping("/emit")
        String emit() {
            Sinks.Empty<Void> full = sink;
            sink = Sinks.empty();
            full.tryEmitEmpty();
            return "done";
        }
    }

    @RestController
    static class Handling {
        @Autowired
        private Map<String, Desk> desks;

        @GetMapping("/{side}/handled")
        Mono<String> handled(@PathVariable String side) {
            return desks.get(side).mono();
        }

        @ExceptionHandler
        ResponseEntity<String> denied(AuthorizationDeniedException denied) {
            return ResponseEntity.status(418).build();
        }
    }

    /** An entry point and a handler that answer as no default does. */
    @EnableMethodSecurity
    static class Servlet {
        @Bean
        SecurityFilterChain chain(HttpSecurity http) {
            return http.httpBasic(Customizer.withDefaults())
                    .exceptionHandling(handling -> handling.authenticationEntryPoint(
                                    (request, response, failure) -> response.setStatus(402))
                            .accessDeniedHandler((request, response, failure) -> response.setStatus(404)))
                    .build();
        }

        @Bean
        InMemoryUserDetailsManager users() {
            return new InMemoryUserDetailsManager(Web.user("ada", "ADMIN"), Web.user("bob", "USER"));
        }
    }

    @EnableReactiveMethodSecurity
    static class Reactive {
        @Bean
        SecurityWebFilterChain chain(ServerHttpSecurity http) {
            return http.httpBasic(Customizer.withDefaults())
                    .authorizeExchange(rules -> rules.anyExchange().permitAll())
                    .exceptionHandling(handling -> handling.authenticationEntryPoint(
                                    new HttpStatusServerEntryPoint(HttpStatus.PAYMENT_REQUIRED))
                            .accessDeniedHandler(new HttpStatusServerAccessDeniedHandler(HttpStatus.NOT_FOUND)))
                    .build();
        }

        @Bean
        MapReactiveUserDetailsService users() {
            return new MapReactiveUserDetailsService(Web.user("ada", "ADMIN"), Web.user("bob", "USER"));
        }
    }

    @BeforeAll
    static void start() {
        mvc = start(WebApplicationType.SERVLET, Servlet.class);
        webFlux = start(WebApplicationType.REACTIVE, Reactive.class);
    }

    private static Web start(WebApplicationType type, Class<?> security) {
        return new Web(type, List.of(security, Theirs.class, Ours.class, Routes.class, Handling.class), NO_DATABASE);
    }

    @AfterAll
    static void stop() {
        mvc.close();
        webFlux.close();
    }

    private static Web server(String name) {
        return name.equals("mvc") ? mvc : webFlux;
    }

    private static List<Integer> statuses(Web web, String path) {
        return Stream.of(null, "bob", "ada")
                .map(user -> web.get(path, user).statusCode())
                .toList();
    }

    /** The status of a request that waits until another user's request wakes it, on that user's thread. */
    private static int woken(Web web, String path, String user, String waker) {
        CompletableFuture<HttpResponse<String>> response = web.getLater(path, user);
        await().pollInterval(Duration.ofMillis(2))
                .until(() -> response.isDone() || web.bean(Routes.class).sink.currentSubscriberCount() > 0);
        web.get("/emit", waker);
        return response.join().statusCode();
    }

    @ParameterizedTest
    @CsvSource({
        "mvc, plain",
        "mvc, mono",
        "mvc, flux",
        "mvc, elsewhere",
        "mvc, nested",
        "mvc, nestedPlain",
        "webFlux, mono",
        "webFlux, flux",
        "webFlux, elsewhere",
        "webFlux, nested",
        "webFlux, calledLater"
    })
    void refusalsReachTheApplicationsEntryPointAndHandler(String server, String how) {
        for (String side : SIDES) {
            assertThat(statuses(server(server), "/" + side + "/" + how))
                    .as(side)
                    .containsExactly(402, 404, 200);
        }
    }

    @ParameterizedTest
    @CsvSource({"mvc", "webFlux"})
    void exceptionHandlerSeesTheRefusal(String server) {
        for (String side : SIDES) {
            assertThat(server(server).get("/" + side + "/handled", "bob").statusCode())
                    .as(side)
                    .isEqualTo(418);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "mvc, waiting", "mvc, waitingNested", "mvc, waitingNestedPlain",
        "webFlux, waiting", "webFlux, waitingNested", "webFlux, waitingToCall"
    })
    void callerIsNotWhoeverWakesTheRequest(String server, String how) {
        for (String side : SIDES) {
            String path = "/" + side + "/" + how;
            assertThat(woken(server(server), path, null, "ada")).as(side).isEqualTo(402);
            assertThat(woken(server(server), path, "bob", "ada")).as(side).isEqualTo(404);
            assertThat(woken(server(server), path, "ada", null)).as(side).isEqualTo(200);
        }
    }

    @Test
    void inMvcOnlyOursRefusesACallMadeOnAnAdminsBorrowedThread() {
        assertThat(woken(mvc, "/theirs/waitingToCall", "bob", "ada")).isEqualTo(200);
        assertThat(woken(mvc, "/ours/waitingToCall", "bob", "ada")).isEqualTo(404);
    }

    @Test
    void inMvcOnlyOursKnowsTheCallerOfACallMadeOnAWorker() {
        assertThat(mvc.get("/theirs/calledLater", "ada").statusCode()).isEqualTo(402);
        assertThat(statuses(mvc, "/ours/calledLater")).containsExactly(402, 404, 200);
    }
}
