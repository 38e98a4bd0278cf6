package dev.decorators.security;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.decorators.support.WithApp;
import dev.decorators.test.TestDecorators;
import java.util.Set;
import java.util.function.Supplier;
import org.aopalliance.intercept.MethodInvocation;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Primary;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.authorization.AuthorizationDeniedException;
import org.springframework.security.authorization.ReactiveAuthorizationManager;
import org.springframework.security.config.ObjectPostProcessor;
import org.springframework.security.config.annotation.method.configuration.EnableReactiveMethodSecurity;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.core.context.ReactiveSecurityContextHolder;
import org.springframework.security.core.context.SecurityContextHolder;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import reactor.util.context.Context;

/** The caller of a reactive method is who made the call, whichever thread subscribes. */
class ReactiveCallerTest extends WithApp {

    public static class Desk {
        @Authenticated(roles = "ADMIN")
        public Mono<String> admin() {
            return Mono.just("in");
        }

        @Authenticated(roles = "ADMIN")
        public String blocking() {
            return "in";
        }

        @Authenticated
        public Mono<String> relay(Supplier<Mono<String>> body) {
            return body.get();
        }
    }

    private final ThreadLocal<Caller> threadsCaller = new ThreadLocal<>();

    private Desk desk(boolean callerSource) {
        return (callerSource ? TestDecorators.create((CallerSource) threadsCaller::get) : TestDecorators.create())
                .wrap(new Desk());
    }

    private void become(String role) {
        threadsCaller.set(role == null ? null : new Caller(role, Set.of(role)));
        SecurityContextHolder.getContext().setAuthentication(role == null ? null : token(role));
    }

    private static Authentication token(String role) {
        return new TestingAuthenticationToken(role, "", "ROLE_" + role);
    }

    @AfterEach
    void signOut() {
        SecurityContextHolder.clearContext();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void subscribersThreadLendsNoRightsAndTakesNone(boolean callerSource) {
        Desk desk = desk(callerSource);
        Mono<String> byNobody = desk.admin();
        become("ADMIN");
        Mono<String> byAdmin = desk.admin();
        assertThatThrownBy(byNobody::block).hasMessageContaining("signed in");
        become(null);
        assertThat(byAdmin.block()).isEqualTo("in");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void bodyRunsAsTheCallerAndLeavesTheThreadAsItWas(boolean callerSource) {
        Desk desk = desk(callerSource);
        become("USER");
        Mono<String> byUser = desk.relay(() -> Mono.fromCallable(desk::blocking));
        become("ADMIN");
        Mono<String> byAdmin = desk.relay(() -> Mono.just(desk.blocking()));
        assertThatThrownBy(byUser::block).hasMessageContaining("rights");
        assertThat(desk.blocking()).isEqualTo("in");
        become(null);
        assertThat(byAdmin.block()).isEqualTo("in");
        assertThatThrownBy(desk::blocking).hasMessageContaining("signed in");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void callerReachesWhatTheMethodCallsOnOtherThreads(boolean callerSource) {
        Desk desk = desk(callerSource);
        Supplier<Mono<String>> onWorker = () -> Mono.defer(desk::admin).subscribeOn(Schedulers.boundedElastic());
        become("ADMIN");
        assertThat(desk.relay(onWorker).block()).isEqualTo("in");
        become("USER");
        assertThatThrownBy(desk.relay(onWorker)::block).hasMessageContaining("rights");
    }

    @Test
    void sourceThatFailsMattersOnlyIfTheContextNamesNobody() {
        CallerSource failing = () -> {
            throw new IllegalStateException("no request");
        };
        Mono<String> call = TestDecorators.create(failing).wrap(new Desk()).admin();
        assertThatThrownBy(call::block).hasMessage("no request");
        assertThat(call.contextWrite(Context.of(Caller.class, new Caller("ada", Set.of("ADMIN"))))
                        .block())
                .isEqualTo("in");
    }

    @EnableReactiveMethodSecurity
    static class LockingOut {
        @Bean
        @Primary
        static ObjectPostProcessor<ReactiveAuthorizationManager<MethodInvocation>> lockOutUsers() {
            return new ObjectPostProcessor<>() {
                @Override
                @SuppressWarnings("unchecked")
                public <O extends ReactiveAuthorizationManager<MethodInvocation>> O postProcess(O manager) {
                    ReactiveAuthorizationManager<MethodInvocation> locking = (caller, call) -> caller.filter(
                                    known -> !known.getName().equals("USER"))
                            .flatMap(known -> manager.authorize(caller, call));
                    return (O) locking;
                }
            };
        }
    }

    @Test
    void underReactiveMethodSecurityTheContextAloneCountsAndItsPostProcessorIsAsked() {
        app(LockingOut.class, Desk.class).run(context -> {
            become("ADMIN");
            Mono<String> call = context.getBean(Desk.class).relay(() -> Mono.just("in"));
            assertThatThrownBy(call::block).isInstanceOf(AuthenticationException.class);
            assertThat(call.contextWrite(ReactiveSecurityContextHolder.withAuthentication(token("ADMIN")))
                            .block())
                    .isEqualTo("in");
            assertThatThrownBy(
                            call.contextWrite(ReactiveSecurityContextHolder.withAuthentication(token("USER")))::block)
                    .isInstanceOf(AuthorizationDeniedException.class);
        });
    }
}
