package dev.decorators.security;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.decorators.support.Web;
import dev.decorators.support.WithApp;
import dev.decorators.test.TestDecorators;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.http.ResponseEntity;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.access.hierarchicalroles.RoleHierarchyImpl;
import org.springframework.security.authentication.AnonymousAuthenticationToken;
import org.springframework.security.authentication.AuthenticationTrustResolverImpl;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.authorization.DefaultAuthorizationManagerFactory;
import org.springframework.security.config.core.GrantedAuthorityDefaults;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Mono;
import reactor.test.StepVerifier;

class AuthenticatedTest extends WithApp {

    @RestController
    public static class Office {
        @GetMapping("/any")
        @Authenticated
        public String any() {
            return "in";
        }

        @GetMapping("/admin")
        @Authenticated(roles = {"ADMIN", "OWNER"})
        public String admin() {
            return "in";
        }

        @GetMapping("/later")
        @Authenticated(roles = "ADMIN")
        public Mono<String> later() {
            return Mono.just("in");
        }

        @Authenticated(
                roles = "ADMIN",
                authorities = {"sign", "seal"})
        public String both() {
            return "in";
        }
    }

    @RestController
    @Authenticated
    static class Handling {
        @GetMapping("/handled")
        public String handled() {
            return "in";
        }

        @ExceptionHandler
        public ResponseEntity<String> refused(NotAuthenticatedException refusal) {
            return ResponseEntity.status(418).build();
        }
    }

    @AfterEach
    void signOut() {
        SecurityContextHolder.clearContext();
    }

    private static void signIn(String... authorities) {
        SecurityContextHolder.getContext().setAuthentication(new TestingAuthenticationToken("ada", "", authorities));
    }

    @Test
    void rolesAndAuthoritiesMustBothHoldAndRefusalsAreCounted() {
        MeterRegistry meters = new SimpleMeterRegistry();
        Office office = TestDecorators.create(meters).wrap(new Office());
        assertThatThrownBy(office::any).isInstanceOf(AuthenticationException.class);
        SecurityContextHolder.getContext()
                .setAuthentication(new AnonymousAuthenticationToken(
                        "key", "nobody", AuthorityUtils.createAuthorityList("ROLE_ADMIN")));
        assertThatThrownBy(office::admin).isInstanceOf(AuthenticationException.class);
        for (String[] tooFew : new String[][] {{"ROLE_ADMIN"}, {"seal"}, {"ADMIN", "seal"}}) {
            signIn(tooFew);
            assertThatThrownBy(office::both).isInstanceOf(AccessDeniedException.class);
        }
        signIn("ROLE_ADMIN", "seal");
        assertThat(office.both()).isEqualTo("in");
        assertThat(meters.get("decorators.denied")
                        .tags("class", Office.class.getName(), "method", "both", "reason", "forbidden")
                        .counter()
                        .count())
                .isEqualTo(3);
        assertThat(meters.get("decorators.denied")
                        .tag("reason", "unauthenticated")
                        .counters())
                .hasSize(2);
    }

    @Test
    void honoursRoleHierarchyAndPrefix() {
        Office office = TestDecorators.create(
                        new GrantedAuthorityDefaults("GROUP_"),
                        RoleHierarchyImpl.fromHierarchy("GROUP_BOSS > GROUP_OWNER"))
                .wrap(new Office());
        signIn("GROUP_BOSS");
        assertThat(office.admin()).isEqualTo("in");
        signIn("ROLE_ADMIN");
        assertThatThrownBy(office::admin).isInstanceOf(AccessDeniedException.class);
    }

    @Test
    void trustResolverBeanMayRefuseMore() {
        AuthenticationTrustResolverImpl trust = new AuthenticationTrustResolverImpl();
        trust.setAnonymousClass(TestingAuthenticationToken.class);
        signIn("ROLE_ADMIN");
        assertThatThrownBy(TestDecorators.create(trust).wrap(new Office())::any)
                .isInstanceOf(AuthenticationException.class);
    }

    @Test
    void beansOfWhichNoneIsChosenAreReported() {
        TestDecorators.create(new DefaultAuthorizationManagerFactory<>(), new DefaultAuthorizationManagerFactory<>())
                .wrap(new Office());
        assertThat(logs.warnings().toString()).contains("AuthorizationManagerFactory", "@Primary");
    }

    @Test
    void counterComesBackAfterTheRegistryIsCleared() {
        MeterRegistry meters = new SimpleMeterRegistry();
        Office office = TestDecorators.create(meters).wrap(new Office());
        assertThatThrownBy(office::any).isInstanceOf(AuthenticationException.class);
        meters.clear();
        assertThatThrownBy(office::any).isInstanceOf(AuthenticationException.class);
        assertThat(meters.get("decorators.denied").counter().count()).isOne();
    }

    @Test
    void callerSourceWinsAndReactorContextComesFirst() {
        signIn("ROLE_ADMIN");
        Office office = TestDecorators.create((CallerSource) () -> null).wrap(new Office());
        assertThatThrownBy(office::admin).isInstanceOf(NotAuthenticatedException.class);
        StepVerifier.create(office.later()).verifyError(NotAuthenticatedException.class);
        assertThat(office.later()
                        .contextWrite(context -> context.put(Caller.class, new Caller("ada", Set.of("ADMIN"))))
                        .block())
                .isEqualTo("in");
    }

    @Test
    void withNoSourceOfCallersTheStartFails() {
        assertThat(failureOf(
                        app(Office.class).withClassLoader(new FilteredClassLoader("org.springframework.security"))))
                .contains("@Authenticated on", "Office.any", "spring-boot-starter-security", "CallerSource");
        assertThat(refusalOf(Authenticated.class, Map.of("roles", new String[] {" "})))
                .contains("blank");
    }

    @Test
    void httpAnswers401And403WithSpringSecurity() {
        try (Web web = new Web(WebApplicationType.SERVLET, List.of(Web.ServletSecurity.class, Office.class))) {
            for (String path : List.of("/admin", "/later")) {
                assertThat(Stream.of(null, "bob", "ada")
                                .map(user -> web.get(path, user).statusCode()))
                        .containsExactly(401, 403, 200);
            }
        }
    }

    static class Callers implements CallerSource {
        volatile Caller caller;

        @Override
        public Caller current() {
            return caller;
        }
    }

    @Test
    void httpAnswers401And403WithCallerSource() {
        try (Web web = new Web(
                WebApplicationType.SERVLET,
                List.of(Web.ServletSecurity.class, Office.class, Handling.class, Callers.class))) {
            assertThat(web.get("/any", null).statusCode()).isEqualTo(401);
            assertThat(web.get("/handled", null).statusCode()).isEqualTo(418);
            web.bean(Callers.class).caller = new Caller("bob", Set.of("USER"));
            assertThat(web.get("/any", null).statusCode()).isEqualTo(200);
            assertThat(web.get("/admin", null).statusCode()).isEqualTo(403);
        }
    }
}
