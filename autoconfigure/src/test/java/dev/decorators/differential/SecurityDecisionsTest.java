package dev.decorators.differential;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.security.core.authority.AuthorityUtils.createAuthorityList;

import dev.decorators.differential.SecuritySetups.FactoryForObjects;
import dev.decorators.differential.SecuritySetups.FactoryForRequests;
import dev.decorators.differential.SecuritySetups.FactoryOfAnyType;
import dev.decorators.differential.SecuritySetups.HandlerWithHierarchy;
import dev.decorators.differential.SecuritySetups.HandlerWithOwnRoot;
import dev.decorators.differential.SecuritySetups.HandlerWithPrefix;
import dev.decorators.differential.SecuritySetups.Hierarchy;
import dev.decorators.differential.SecuritySetups.MultiFactor;
import dev.decorators.differential.SecuritySetups.NoPrefix;
import dev.decorators.differential.SecuritySetups.OwnFactory;
import dev.decorators.differential.SecuritySetups.PostProcessor;
import dev.decorators.differential.SecuritySetups.Prefix;
import dev.decorators.differential.SecuritySetups.SecondHierarchy;
import dev.decorators.security.Authenticated;
import dev.decorators.support.InEveryMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.aopalliance.intercept.MethodInvocation;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.context.annotation.Bean;
import org.springframework.context.event.EventListener;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.access.annotation.Secured;
import org.springframework.security.access.expression.method.DefaultMethodSecurityExpressionHandler;
import org.springframework.security.access.expression.method.MethodSecurityExpressionHandler;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.authentication.AnonymousAuthenticationToken;
import org.springframework.security.authentication.AuthenticationCredentialsNotFoundException;
import org.springframework.security.authentication.AuthenticationTrustResolverImpl;
import org.springframework.security.authentication.RememberMeAuthenticationToken;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.authorization.AuthorizationDecision;
import org.springframework.security.authorization.AuthorizationDeniedException;
import org.springframework.security.authorization.AuthorizationEventPublisher;
import org.springframework.security.authorization.AuthorizationManagerFactory;
import org.springframework.security.authorization.DefaultAuthorizationManagerFactory;
import org.springframework.security.authorization.SpringAuthorizationEventPublisher;
import org.springframework.security.authorization.event.AuthorizationDeniedEvent;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.authority.FactorGrantedAuthority;
import org.springframework.security.core.authority.SimpleGrantedAuthority;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextHolderStrategy;
import org.springframework.security.core.context.SecurityContextImpl;

/** However Spring Security is configured, {@code @Authenticated} lets in those whom {@code @PreAuthorize} does. */
class SecurityDecisionsTest extends InEveryMode {

    private static final Map<String, Authentication> CALLERS = callers();
    private static final List<Function<Desk, String>> METHODS =
            List.of(Desk::any, Desk::admin, Desk::either, Desk::sign, Desk::both, Desk::twice, Desk::prefixed);

    public interface Desk {
        String any();

        String admin();

        String either();

        String sign();

        String both();

        String twice();

        String prefixed();

        String secured();

        String pay(int amount);
    }

    static class Theirs implements Desk {
        @Override
        @PreAuthorize("isAuthenticated()")
        public String any() {
            return "in";
        }

        @Override
        @PreAuthorize("hasRole('ADMIN')")
        public String admin() {
            return "in";
        }

        @Override
        @PreAuthorize("hasAnyRole('ADMIN', 'USER')")
        public String either() {
            return "in";
        }

        @Override
        @PreAuthorize("hasAnyAuthority('sign', 'it''s')")
        public String sign() {
            return "in";
        }

        @Override
        @PreAuthorize("hasRole('ADMIN') and hasAuthority('sign')")
        public String both() {
            return "in";
        }

        @Override
        @PreAuthorize("hasRole('ADMIN') and hasRole('USER')")
        public String twice() {
            return "in";
        }

        @Override
        @PreAuthorize("hasRole('ADMIN') or hasRole('ROLE_ADMIN')")
        public String prefixed() {
            return "in";
        }

        @Override
        @Secured({"ROLE_ADMIN", "sign"})
        public String secured() {
            return "in";
        }

        @Override
        @PreAuthorize("hasRole('USER')")
        public String pay(int amount) {
            return "in";
        }
    }

    static class Ours implements Desk {
        @Override
        @Authenticated
        public String any() {
            return "in";
        }

        @Override
        @Authenticated(roles = "ADMIN")
        public String admin() {
            return "in";
        }

        @Override
        @Authenticated(roles = {"ADMIN", "USER"})
        public String either() {
            return "in";
        }

        @Override
        @Authenticated(authorities = {"sign", "it's"})
        public String sign() {
            return "in";
        }

        @Override
        @Authenticated(roles = "ADMIN", authorities = "sign")
        public String both() {
            return "in";
        }

        @Override
        @Authenticated(roles = "ADMIN")
        @Authenticated(roles = "USER")
        public String twice() {
            return "in";
        }

        @Override
        @Authenticated(roles = {"ADMIN", "ROLE_ADMIN", "ADMIN"})
        public String prefixed() {
            return "in";
        }

        @Override
        @Authenticated(authorities = {"ROLE_ADMIN", "sign"})
        public String secured() {
            return "in";
        }

        @Override
        @Authenticated(roles = "USER")
        public String pay(int amount) {
            return "in";
        }
    }

    @EnableMethodSecurity(securedEnabled = true)
    static class MethodSecurity {}

    private static Map<String, Authentication> callers() {
        Map<String, Authentication> callers = new LinkedHashMap<>();
        callers.put("nobody", null);
        callers.put(
                "anonymous",
                new AnonymousAuthenticationToken("key", "anonymous", createAuthorityList("ROLE_ANONYMOUS")));
        callers.put("unverified", UsernamePasswordAuthenticationToken.unauthenticated("unverified", ""));
        callers.put("remembered", new RememberMeAuthenticationToken("key", "remembered", createAuthorityList("reads")));
        for (String row : List.of(
                "user ROLE_USER",
                "admin ROLE_ADMIN",
                "signer ROLE_ADMIN ROLE_USER sign",
                "boss ROLE_BOSS",
                "grouped GROUP_ADMIN",
                "bare ADMIN",
                "lower role_admin",
                "twofold ROLE_ADMIN GROUP_ADMIN FACTOR_PASSWORD FACTOR_OTT")) {
            List<String> words = List.of(row.split(" "));
            List<GrantedAuthority> held = words.stream()
                    .skip(1)
                    .<GrantedAuthority>map(word -> word.startsWith("FACTOR_")
                            ? FactorGrantedAuthority.fromAuthority(word)
                            : new SimpleGrantedAuthority(word))
                    .toList();
            callers.put(words.get(0), UsernamePasswordAuthenticationToken.authenticated(words.get(0), "", held));
        }
        return callers;
    }

    @AfterEach
    void signOut() {
        SecurityContextHolder.clearContext();
    }

    private void with(Consumer<Sides> scenario, Class<?>... configuration) {
        app(MethodSecurity.class)
                .withUserConfiguration(configuration)
                .withBean("theirs", Theirs.class)
                .withBean("ours", Ours.class)
                .run(context -> scenario.accept(new Sides(context)));
    }

    private record Sides(ApplicationContext context) {

        List<Desk> both() {
            return List.of(context.getBean("theirs", Desk.class), context.getBean("ours", Desk.class));
        }

        /** Those whom both sides let in. */
        List<String> admitted(Function<Desk, String> method) {
            List<String> theirs = admittedBy(both().get(0), method);
            assertThat(admittedBy(both().get(1), method)).isEqualTo(theirs);
            return theirs;
        }

        /** Those who are let in as an admin, once the sides have agreed on every method. */
        List<String> admins() {
            METHODS.forEach(this::admitted);
            return admitted(Desk::admin);
        }

        static List<String> admittedBy(Desk desk, Function<Desk, String> method) {
            return CALLERS.keySet().stream()
                    .filter(name -> refusal(name, desk, method) == null)
                    .toList();
        }

        static Throwable refusal(String caller, Desk desk, Function<Desk, String> method) {
            SecurityContextHolder.setContext(new SecurityContextImpl(CALLERS.get(caller)));
            try {
                assertThat(method.apply(desk)).isEqualTo("in");
                return null;
            } catch (AccessDeniedException | AuthenticationException refusal) {
                return refusal;
            }
        }
    }

    @Test
    void withNothingConfigured() {
        with(sides -> {
            assertThat(sides.admitted(Desk::any))
                    .contains("remembered", "bare")
                    .doesNotContain("nobody", "anonymous", "unverified");
            assertThat(sides.admins()).containsExactly("admin", "signer", "twofold");
            assertThat(sides.admitted(Desk::either)).containsExactly("user", "admin", "signer", "twofold");
            assertThat(sides.admitted(Desk::sign)).containsExactly("signer");
            assertThat(sides.admitted(Desk::both)).containsExactly("signer");
            assertThat(sides.admitted(Desk::twice)).containsExactly("signer");
            assertThat(sides.admitted(Desk::secured)).containsExactly("admin", "signer", "twofold");
        });
    }

    @Test
    void refusesWithTheSameExceptionsExceptToTheAnonymous() {
        with(sides -> {
            for (Desk desk : sides.both()) {
                assertThat(Sides.refusal("nobody", desk, Desk::admin))
                        .isExactlyInstanceOf(AuthenticationCredentialsNotFoundException.class);
                assertThat(Sides.refusal("user", desk, Desk::admin))
                        .isExactlyInstanceOf(AuthorizationDeniedException.class);
                assertThat(Sides.refusal("user", desk, Desk::secured))
                        .isExactlyInstanceOf(AuthorizationDeniedException.class);
            }
            assertThat(Sides.refusal("anonymous", sides.both().get(0), Desk::any))
                    .isInstanceOf(AccessDeniedException.class);
            assertThat(Sides.refusal("anonymous", sides.both().get(1), Desk::any))
                    .isInstanceOf(AuthenticationException.class);
        });
    }

    static Stream<Arguments> configurations() {
        return Stream.of(
                admitting("admin signer boss twofold", Hierarchy.class),
                admitting("user admin signer twofold", Hierarchy.class, SecondHierarchy.class),
                admitting("grouped twofold", Prefix.class),
                admitting("bare", NoPrefix.class),
                admitting("admin signer boss twofold", HandlerWithHierarchy.class),
                admitting("grouped twofold", HandlerWithPrefix.class),
                admitting("grouped twofold", HandlerWithPrefix.class, Hierarchy.class),
                admitting("boss", HandlerWithOwnRoot.class),
                admitting("twofold", MultiFactor.class),
                admitting("twofold", MultiFactor.class, Prefix.class),
                admitting("twofold", MultiFactor.class, Hierarchy.class),
                admitting("admin signer boss twofold", FactoryOfAnyType.class),
                admitting("admin signer twofold", FactoryForRequests.class),
                admitting("admin signer twofold", FactoryForObjects.class),
                admitting("signer twofold", PostProcessor.class));
    }

    private static Arguments admitting(String admins, Class<?>... configuration) {
        return Arguments.argumentSet(
                Stream.of(configuration).map(Class::getSimpleName).toList().toString(), admins, configuration);
    }

    @ParameterizedTest
    @MethodSource("configurations")
    void theApplicationsConfigurationHolds(String admins, Class<?>[] configuration) {
        with(sides -> assertThat(sides.admins()).containsExactly(admins.split(" ")), configuration);
    }

    @Test
    void securedFollowsTheHierarchyToo() {
        with(sides -> assertThat(sides.admitted(Desk::secured)).contains("boss"), Hierarchy.class);
    }

    @Test
    void managerThatAbstainsLetsNobodyIn() {
        with(sides -> assertThat(sides.admitted(Desk::admin)).containsExactly("boss"), OwnFactory.class);
    }

    static class SmallPayments {
        @Bean
        static AuthorizationManagerFactory<MethodInvocation> factory() {
            DefaultAuthorizationManagerFactory<MethodInvocation> factory = new DefaultAuthorizationManagerFactory<>();
            factory.setAdditionalAuthorization((caller, call) -> {
                int amount = (int) call.getArguments()[0];
                if (amount < 0) {
                    throw new AuthorizationDeniedException("negative");
                }
                return new AuthorizationDecision(call.getThis() instanceof Desk
                        && call.getMethod().getName().equals("pay")
                        && amount < 100);
            });
            return factory;
        }
    }

    @Test
    void managerSeesTheCallAndMayThrowItsOwnRefusal() {
        with(
                sides -> {
                    assertThat(sides.admitted(desk -> desk.pay(99))).containsExactly("user", "signer");
                    assertThat(sides.admitted(desk -> desk.pay(100))).isEmpty();
                    assertThat(sides.both())
                            .allSatisfy(side -> assertThat(Sides.refusal("user", side, desk -> desk.pay(-1)))
                                    .hasMessage("negative"));
                },
                SmallPayments.class);
    }

    @SuppressWarnings("deprecation")
    static class HandlerWithTrust {
        @Bean
        static MethodSecurityExpressionHandler handler() {
            AuthenticationTrustResolverImpl trust = new AuthenticationTrustResolverImpl();
            trust.setAnonymousClass(RememberMeAuthenticationToken.class);
            DefaultMethodSecurityExpressionHandler handler = new DefaultMethodSecurityExpressionHandler();
            handler.setTrustResolver(trust);
            return handler;
        }
    }

    @Test
    void trustResolverOfTheHandlerSaysWhoIsSignedIn() {
        with(
                sides -> assertThat(sides.admitted(Desk::any)).contains("user").doesNotContain("remembered"),
                HandlerWithTrust.class);
    }

    static class Strategy implements SecurityContextHolderStrategy {
        @Override
        public void clearContext() {}

        @Override
        public SecurityContext getContext() {
            return new SecurityContextImpl(CALLERS.get("user"));
        }

        @Override
        public void setContext(SecurityContext context) {}

        @Override
        public SecurityContext createEmptyContext() {
            return new SecurityContextImpl();
        }
    }

    @Test
    void holderStrategyBeanReplacesTheStaticOne() {
        with(
                sides -> {
                    assertThat(sides.admins()).isEmpty();
                    assertThat(sides.admitted(Desk::either)).hasSameSizeAs(CALLERS.keySet());
                },
                Strategy.class);
    }

    static class Events {
        final List<String> heard = new ArrayList<>();

        @Bean
        static AuthorizationEventPublisher publisher(ApplicationEventPublisher events) {
            SpringAuthorizationEventPublisher publisher = new SpringAuthorizationEventPublisher(events);
            publisher.setShouldPublishResult(result -> true);
            return publisher;
        }

        @EventListener
        void hear(AuthorizationDeniedEvent<?> event) {
            MethodInvocation call = (MethodInvocation) event.getObject();
            heard.add(event.getAuthentication().get().getName() + " "
                    + call.getMethod().getName() + Arrays.toString(call.getArguments()) + " "
                    + event.getAuthorizationResult().isGranted());
        }
    }

    @Test
    void publisherHearsOfEachDecision() {
        with(
                sides -> {
                    List<String> heard = sides.context().getBean(Events.class).heard;
                    for (Desk side : sides.both()) {
                        heard.clear();
                        Stream.of("nobody", "anonymous", "admin", "user")
                                .forEach(caller -> Sides.refusal(caller, side, desk -> desk.pay(7)));
                        assertThat(heard)
                                .containsExactly("anonymous pay[7] false", "admin pay[7] false", "user pay[7] true");
                    }
                },
                Events.class);
    }

    @Test
    void isInForceAlsoWhereMethodSecurityIsOff() {
        app().withBean("theirs", Theirs.class).withBean("ours", Ours.class).run(context -> {
            List<Desk> sides = new Sides(context).both();
            assertThat(Sides.admittedBy(sides.get(0), Desk::admin)).hasSameSizeAs(CALLERS.keySet());
            assertThat(Sides.admittedBy(sides.get(1), Desk::admin)).containsExactly("admin", "signer", "twofold");
        });
    }
}
