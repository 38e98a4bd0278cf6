package dev.decorators.transaction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.decorators.security.Authenticated;
import dev.decorators.support.Database;
import dev.decorators.support.Trail;
import dev.decorators.support.Web;
import io.r2dbc.spi.ConnectionFactories;
import io.r2dbc.spi.ConnectionFactory;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.annotation.Bean;
import org.springframework.r2dbc.connection.R2dbcTransactionManager;
import org.springframework.r2dbc.core.DatabaseClient;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.core.context.ReactiveSecurityContextHolder;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.userdetails.MapReactiveUserDetailsService;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.test.StepVerifier;

/** A real WebFlux server and R2DBC database, in an application that has blocking methods too. */
class ReactiveTest {

    private static Web web;

    static class Infrastructure {
        @Bean
        ConnectionFactory connections() {
            return ConnectionFactories.get("r2dbc:h2:mem:///reactive;DB_CLOSE_DELAY=-1");
        }

        @Bean
        DatabaseClient client(ConnectionFactory connections) {
            DatabaseClient client = DatabaseClient.create(connections);
            client.sql("create table note(text varchar(100))").then().block();
            return client;
        }

        @Bean
        R2dbcTransactionManager reactiveManager(ConnectionFactory connections) {
            return new R2dbcTransactionManager(connections);
        }

        @Bean
        SecurityWebFilterChain open(ServerHttpSecurity http) {
            return http.httpBasic(Customizer.withDefaults()).build();
        }

        @Bean
        MapReactiveUserDetailsService users() {
            return new MapReactiveUserDetailsService(Web.user("ada", "ADMIN"), Web.user("bob", "USER"));
        }
    }

    @RestController
    static class Notes {
        @Autowired
        private DatabaseClient client;

        @Autowired
        private Trail trail;

        @GetMapping("/admin")
        @Authenticated(roles = "ADMIN")
        @Transacted
        public Mono<String> admin() {
            trail.add("body");
            return insert("by admin").thenReturn("welcome");
        }

        @Transacted
        public Flux<String> write(String text, Flux<String> then) {
            return insert(text).thenMany(then);
        }

        @Authenticated
        @Transacted
        public boolean blocking() {
            return TransactionSynchronizationManager.isActualTransactionActive();
        }

        private Mono<Void> insert(String text) {
            return client.sql("insert into note values (:text)")
                    .bind("text", text)
                    .then();
        }
    }

    @BeforeAll
    static void start() {
        web = new Web(
                WebApplicationType.REACTIVE,
                List.of(Infrastructure.class, Database.class, Trail.class, Notes.class),
                "spring.autoconfigure.exclude=org.springframework.boot.tomcat.autoconfigure.reactive.TomcatReactiveWebServerAutoConfiguration,"
                        + "org.springframework.boot.hibernate.autoconfigure.HibernateJpaAutoConfiguration");
    }

    @AfterAll
    static void stop() {
        web.close();
    }

    private static List<String> notes() {
        return web.bean(DatabaseClient.class)
                .sql("select text from note")
                .mapValue(String.class)
                .all()
                .collectList()
                .block();
    }

    @Test
    void answers401And403BeforeTheBodyRuns() {
        assertThat(web.get("/admin", null).statusCode()).isEqualTo(401);
        assertThat(web.get("/admin", "bob").statusCode()).isEqualTo(403);
        assertThat(web.bean(Trail.class).take()).isEmpty();
        assertThat(web.get("/admin", "ada").body()).isEqualTo("welcome");
        assertThat(notes()).containsOnlyOnce("by admin");
    }

    @Test
    void commitsOnCompletionAndRollsBackOnErrorAndCancel() {
        Notes bean = web.bean(Notes.class);
        StepVerifier.create(bean.write("failed", Flux.error(new IOException()))).verifyError(IOException.class);
        StepVerifier.create(bean.write("cancelled", Flux.just("first").concatWith(Flux.never())))
                .expectNext("first")
                .thenCancel()
                .verify();
        StepVerifier.create(bean.write("completed", Flux.empty())).verifyComplete();
        assertThat(notes()).contains("completed").doesNotContain("failed", "cancelled");
        await().until(() -> web.bean(DatabaseClient.class)
                        .sql("select count(*) from information_schema.sessions where contains_uncommitted")
                        .mapValue(Long.class)
                        .one()
                        .block()
                == 0);
    }

    @Test
    void blockingAndReactiveMethodsEachReadTheirOwnContext() {
        Notes bean = web.bean(Notes.class);
        Authentication admin = new TestingAuthenticationToken("ada", "", "ROLE_ADMIN");
        StepVerifier.create(Mono.fromCallable(bean::blocking)
                        .contextWrite(ReactiveSecurityContextHolder.withAuthentication(admin)))
                .verifyError(AuthenticationException.class);
        SecurityContextHolder.getContext().setAuthentication(admin);
        try {
            assertThat(bean.blocking()).isTrue();
            StepVerifier.create(bean.admin()).verifyError(AuthenticationException.class);
        } finally {
            SecurityContextHolder.clearContext();
        }
    }
}
