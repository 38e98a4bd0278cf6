package dev.decorators.differential;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.security.core.authority.AuthorityUtils.createAuthorityList;

import dev.decorators.security.Authenticated;
import dev.decorators.support.InEveryMode;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationHandler;
import io.micrometer.observation.ObservationRegistry;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.aopalliance.intercept.MethodInvocation;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.reactivestreams.Publisher;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Primary;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.authentication.AnonymousAuthenticationToken;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.authorization.AuthorityAuthorizationManager;
import org.springframework.security.authorization.AuthorizationDeniedException;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.authorization.AuthorizationManagers;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.authorization.ObservationAuthorizationManager;
import org.springframework.security.authorization.method.HandleAuthorizationDenied;
import org.springframework.security.authorization.method.MethodAuthorizationDeniedHandler;
import org.springframework.security.config.ObjectPostProcessor;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.config.annotation.method.configuration.EnableReactiveMethodSecurity;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.core.context.ReactiveSecurityContextHolder;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextImpl;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.util.context.Context;

/** What a refused caller gets from {@code @PreAuthorize} and from {@code @Authenticated}. */
class SecurityRefusalsTest extends InEveryMode {

    public static class Masking implements MethodAuthorizationDeniedHandler {
        @Override
        public Object handleDeniedInvocation(MethodInvocation call, AuthorizationResult result) {
            return switch (call.getMethod().getName()) {
                case "later" -> Mono.just("later " + call.getArguments()[0]);
                case "strict" -> throw new AccessDeniedException("no");
                default -> "***";
            };
        }
    }

    @HandleAuthorizationDenied(handlerClass = Masking.class)
    public interface Desk {
        String plain(Supplier<String> body);

        String strict();

        @HandleAuthorizationDenied
        String unhandled();

        Mono<String> mono();

        Mono<String> later(int id);

        Flux<String> flux(Flux<String> body);
    }

    @PreAuthorize("hasRole('ADMIN')")
    static class Theirs implements Desk {
        @Override
        public String plain(Supplier<String> body) {
            return body.get();
        }

        @Override
        public String strict() {
            return "in";
        }

        @Override
        public String unhandled() {
            return "in";
        }

        @Override
        public Mono<String> mono() {
            return Mono.just("in");
        }

        @Override
        public Mono<String> later(int id) {
            return Mono.just("in");
        }

        @Override
        public Flux<String> flux(Flux<String> body) {
            return body;
        }
    }

    @Authenticated(roles = "ADMIN")
    static class Ours implements Desk {
        @Override
        public String plain(Supplier<String> body) {
            return body.get();
        }

        @Override
        public String strict() {
            return "in";
        }

        @Override
        public String unhandled() {
            return "in";
        }

        @Override
        public Mono<String> mono() {
            return Mono.just("in");
        }

        @Override
        public Mono<String> later(int id) {
            return Mono.just("in");
        }

        @Override
        public Flux<String> flux(Flux<String> body) {
            return body;
        }
    }

    @EnableMethodSecurity
    static class Blocking {}

    @EnableReactiveMethodSecurity
    static class Reactive {}

    @AfterEach
    void signOut() {
        SecurityContextHolder.clearContext();
    }

    private ApplicationContextRunner sides(Class<?>... configuration) {
        return app(configuration).withBean("theirs", Theirs.class).withBean("ours", Ours.class);
    }

    /** What nobody, the anonymous, a user and an admin get. */
    private static List<String> answers(ApplicationContext context, String side, Function<Desk, Object> call) {
        Desk desk = context.getBean(side, Desk.class);
        return Stream.<Authentication>of(
                        null,
                        new AnonymousAuthenticationToken("key", "anonymous", createAuthorityList("ROLE_ANONYMOUS")),
                        new TestingAuthenticationToken("bob", "", "ROLE_USER"),
                        new TestingAuthenticationToken("ada", "", "ROLE_ADMIN"))
                .map(caller -> answer(caller, () -> call.apply(desk)))
                .toList();
    }

    private static String answer(Authentication caller, Supplier<Object> call) {
        SecurityContextHolder.setContext(new SecurityContextImpl(caller));
        Context context = caller == null ? Context.empty() : ReactiveSecurityContextHolder.withAuthentication(caller);
        try {
            Object result = call.get();
            return result instanceof Publisher<?> later
                    ? Flux.from(later)
                            .map(String::valueOf)
                            .reduce(String::concat)
                            .contextWrite(context)
                            .block()
                    : (String) result;
        } catch (AccessDeniedException refusal) {
            return "denied";
        } catch (AuthenticationException refusal) {
            return "sign in";
        }
    }

    private static void bothAnswer(ApplicationContext context, Function<Desk, Object> call, String... expected) {
        assertThat(answers(context, "ours", call))
                .isEqualTo(answers(context, "theirs", call))
                .containsExactly(expected);
    }

    private static String refuse() {
        throw new AuthorizationDeniedException("from inside");
    }

    @Test
    void handlerAnswersForABlockingMethod() {
        sides(Blocking.class, Masking.class).run(context -> {
            bothAnswer(context, desk -> desk.plain(() -> "in"), "sign in", "***", "***", "in");
            bothAnswer(context, desk -> desk.plain(SecurityRefusalsTest::refuse), "sign in", "***", "***", "***");
            bothAnswer(context, Desk::strict, "sign in", "denied", "denied", "in");
            bothAnswer(context, desk -> desk.later(7), "sign in", "later 7", "later 7", "in");
            for (String side : List.of("theirs", "ours")) {
                assertThat(answers(context, side, Desk::unhandled)).endsWith("denied", "in");
            }
        });
    }

    @Test
    void handlerAnswersForAReactiveMethod() {
        Flux<String> refusing = Flux.just("a").concatWith(Mono.fromSupplier(SecurityRefusalsTest::refuse));
        sides(Reactive.class, Masking.class).run(context -> {
            bothAnswer(context, Desk::mono, "***", "***", "***", "in");
            bothAnswer(context, desk -> desk.later(7), "later 7", "later 7", "later 7", "in");
            bothAnswer(context, desk -> desk.flux(Flux.just("a", "b")), "***", "***", "***", "ab");
            bothAnswer(context, desk -> desk.flux(refusing), "***", "***", "***", "a***");
        });
    }

    @Test
    void handlerThatIsNoBeanIsReportedAndRefusalsAreThrown() {
        sides().run(context -> assertThat(answers(context, "ours", desk -> desk.plain(() -> "in")))
                .containsExactly("sign in", "sign in", "denied", "in"));
        assertThat(logs.warnings().toString()).contains("Ours.plain", "0 beans of the type Masking");
    }

    static class Observing {
        @Bean
        @Primary
        static ObjectPostProcessor<AuthorizationManager<MethodInvocation>> observedAndStricter() {
            return new ObjectPostProcessor<>() {
                @Override
                @SuppressWarnings("unchecked")
                public <O extends AuthorizationManager<MethodInvocation>> O postProcess(O manager) {
                    return (O) new ObservationAuthorizationManager<>(
                            ObservationRegistry.create(),
                            AuthorizationManagers.allOf(manager, AuthorityAuthorizationManager.hasRole("OWNER")));
                }
            };
        }
    }

    @Test
    void applicationsPostProcessorCountsAlsoIfItObserves() {
        sides(Blocking.class, Masking.class, Observing.class).run(context -> {
            for (String side : List.of("theirs", "ours")) {
                assertThat(answers(context, side, Desk::unhandled)).endsWith("denied", "denied");
            }
        });
    }

    @Test
    void onlyTheirsObservesEachDecision() {
        List<String> observed = new ArrayList<>();
        ObservationRegistry registry = ObservationRegistry.create();
        registry.observationConfig().observationHandler(new ObservationHandler<>() {
            @Override
            public boolean supportsContext(Observation.Context context) {
                return true;
            }

            @Override
            public void onStart(Observation.Context context) {
                observed.add(context.getName());
            }
        });
        sides(Blocking.class, Masking.class)
                .withBean(ObservationRegistry.class, () -> registry)
                .run(context -> {
                    answers(context, "ours", Desk::unhandled);
                    assertThat(observed).isEmpty();
                    answers(context, "theirs", Desk::unhandled);
                    assertThat(observed).contains("spring.security.authorizations");
                });
    }
}
