package dev.decorators.security;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.decorators.support.Web;
import dev.decorators.support.WithApp;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.annotation.Bean;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.core.userdetails.MapReactiveUserDetailsService;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.reactive.DispatcherHandler;
import reactor.core.publisher.Hooks;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Schedulers;

/** Methods of a WebFlux application that have no subscriber to take the caller from. */
class WebFluxTest extends WithApp {

    @RestController
    static class Plain {
        @GetMapping("/plain")
        @Authenticated(roles = "ADMIN")
        public String plain() {
            return "in";
        }

        @GetMapping("/future")
        @Authenticated(roles = "ADMIN")
        public CompletableFuture<String> future() {
            return CompletableFuture.completedFuture("in");
        }

        @GetMapping("/mono")
        @Authenticated(roles = "ADMIN")
        public Mono<String> mono() {
            return Mono.just("in");
        }

        @Authenticated(roles = "ADMIN")
        public String noHandler() {
            return "in";
        }
    }

    @RestController
    static class Calling {
        final Sinks.Empty<Void> sink = Sinks.empty();

        @Autowired
        private Plain plain;

        @GetMapping("/worker")
        Mono<String> worker() {
            return Mono.fromCallable(plain::noHandler).subscribeOn(Schedulers.boundedElastic());
        }

        @GetMapping("/waiting")
        Mono<String> waiting() {
            return sink.asMono().then(Mono.fromCallable(plain::noHandler));
        }

        @GetMapping("/emit")
        String emit() {
            return sink.tryEmitEmpty().name();
        }
    }

    static class NoUrlRules {
        @Bean
        SecurityWebFilterChain open(ServerHttpSecurity http) {
            return http.httpBasic(Customizer.withDefaults()).build();
        }

        @Bean
        MapReactiveUserDetailsService users() {
            return new MapReactiveUserDetailsService(Web.user("ada", "ADMIN"), Web.user("bob", "USER"));
        }
    }

    @Test
    void handlerThatCannotSeeItsCallerIsReported() {
        app(Plain.class)
                .withBean("webHandler", DispatcherHandler.class)
                .run(context -> assertThat(context).hasNotFailed());
        assertThat(String.join("\n", logs.warnings()))
                .contains("Plain.plain", "Plain.future", "refuses everybody", "spring.reactor.context-propagation=auto")
                .doesNotContain("Plain.mono", "noHandler");
    }

    @Test
    void otherBlockingMethodSaysOnceWhyItKnowsNoCaller() {
        app(Plain.class).withBean("webHandler", DispatcherHandler.class).run(context -> {
            for (int call = 0; call < 2; call++) {
                assertThatThrownBy(context.getBean(Plain.class)::noHandler).isInstanceOf(AuthenticationException.class);
            }
        });
        assertThat(logs.warnings())
                .filteredOn(line -> line.contains("Plain.noHandler"))
                .singleElement()
                .asString()
                .contains("found no caller", "spring.reactor.context-propagation=auto");
    }

    @Test
    void withAutomaticPropagationBlockingMethodsSeeTheRequestsCaller() {
        try (Web web = new Web(
                WebApplicationType.REACTIVE,
                List.of(NoUrlRules.class, Plain.class, Calling.class),
                "spring.reactor.context-propagation=auto",
                "decorators.misuse=fail",
                "spring.autoconfigure.exclude=org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration,"
                        + "org.springframework.boot.tomcat.autoconfigure.reactive.TomcatReactiveWebServerAutoConfiguration")) {
            for (String path : List.of("/plain", "/future", "/mono", "/worker")) {
                assertThat(Stream.of(null, "bob", "ada")
                                .map(user -> web.get(path, user).statusCode()))
                        .as(path)
                        .containsExactly(401, 403, 200);
            }
            CompletableFuture<HttpResponse<String>> waiting = web.getLater("/waiting", null);
            await().until(() -> web.bean(Calling.class).sink.currentSubscriberCount() > 0);
            web.get("/emit", "ada");
            assertThat(waiting.join().statusCode()).isEqualTo(401);
        } finally {
            Hooks.disableAutomaticContextPropagation();
        }
    }
}
