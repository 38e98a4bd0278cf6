package dev.decorators.docs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.decorators.metrics.Timed;
import dev.decorators.observation.Observed;
import dev.decorators.security.Authenticated;
import dev.decorators.support.WithApp;
import io.micrometer.core.aop.TimedAspect;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MockClock;
import io.micrometer.core.instrument.observation.DefaultMeterObservationHandler;
import io.micrometer.core.instrument.simple.SimpleConfig;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.micrometer.observation.ObservationRegistry;
import java.util.concurrent.TimeUnit;
import org.aopalliance.intercept.MethodInvocation;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.access.annotation.Secured;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.authentication.AnonymousAuthenticationToken;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.authorization.method.AuthorizeReturnObject;
import org.springframework.security.authorization.method.HandleAuthorizationDenied;
import org.springframework.security.authorization.method.MethodAuthorizationDeniedHandler;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.core.context.SecurityContextHolder;
import reactor.core.publisher.Mono;

/** The manual's examples of moving from Spring Security's and Micrometer's annotations. */
class MigratingGuardsAndMetersTest extends WithApp {

    private final MockClock clock = new MockClock();
    private final MeterRegistry meters = new SimpleMeterRegistry(SimpleConfig.DEFAULT, clock);

    @EnableMethodSecurity(securedEnabled = true)
    static class MethodSecurity {}

    @EnableMethodSecurity
    static class DefaultMethodSecurity {}

    // example: class-and-method
    @Authenticated(roles = "STAFF")
    public static class Till {
        @Authenticated(roles = "MANAGER") // only a manager who is also staff
        public void refund() {}
    }
    // end

    @PreAuthorize("hasRole('STAFF')")
    public static class OldTill {
        @PreAuthorize("hasRole('MANAGER')")
        public void refund() {}
    }

    @PreAuthorize("hasRole('STAFF')")
    public static class OldDrawer implements AutoCloseable {
        @Override
        public void close() {}
    }

    @Authenticated(roles = "STAFF")
    public static class Drawer implements AutoCloseable {
        public void open() {}

        @Override
        public void close() {}
    }

    public static class Books {
        // example: secured
        @Secured({"ROLE_MANAGER", "audit"})
        public void before() {}

        @Authenticated(authorities = {"ROLE_MANAGER", "audit"})
        public void after() {}
        // end

        @Secured("ROLE_ANONYMOUS")
        public void guestsBefore() {}

        @Authenticated(authorities = "ROLE_ANONYMOUS")
        public void guestsAfter() {}

        // example: denial-handler
        @Authenticated(roles = "MANAGER")
        @HandleAuthorizationDenied(handlerClass = Masking.class)
        public String salaryOf(String waiter) {
            return "2400";
        }
        // end

        @AuthorizeReturnObject
        public Page page() {
            return new Page();
        }
    }

    public static class Page {
        @PreAuthorize("hasRole('MANAGER')")
        public String before() {
            return "in";
        }

        @Authenticated(roles = "MANAGER")
        public String after() {
            return "in";
        }
    }

    public static class Masking implements MethodAuthorizationDeniedHandler {
        @Override
        public Object handleDeniedInvocation(MethodInvocation call, AuthorizationResult result) {
            return "***";
        }
    }

    private static void signIn(String... authorities) {
        SecurityContextHolder.getContext().setAuthentication(new TestingAuthenticationToken("ada", "", authorities));
    }

    @AfterEach
    void signOut() {
        SecurityContextHolder.clearContext();
    }

    @Test
    void guardOnAMethodAddsToThatOfItsClass() {
        app(MethodSecurity.class, Till.class, OldTill.class).run(context -> {
            signIn("ROLE_MANAGER");
            context.getBean(OldTill.class).refund();
            assertThatThrownBy(context.getBean(Till.class)::refund).isInstanceOf(AccessDeniedException.class);
            signIn("ROLE_MANAGER", "ROLE_STAFF");
            context.getBean(Till.class).refund();
        });
    }

    @Test
    void onlyPreAuthorizeOnAClassCoversItsCallbacks() {
        app(MethodSecurity.class, Drawer.class, OldDrawer.class).run(context -> {
            signIn("ROLE_GUEST");
            assertThatThrownBy(context.getBean(OldDrawer.class)::close).isInstanceOf(AccessDeniedException.class);
            assertThatThrownBy(context.getBean(Drawer.class)::open).isInstanceOf(AccessDeniedException.class);
            assertThatNoException().isThrownBy(context.getBean(Drawer.class)::close);
        });
    }

    @Test
    void securedBecomesAuthoritiesButNeverForTheAnonymous() {
        app(MethodSecurity.class, Books.class, Masking.class).run(context -> {
            Books books = context.getBean(Books.class);
            signIn("audit");
            books.before();
            books.after();
            signIn("ROLE_audit");
            assertThatThrownBy(books::before).isInstanceOf(AccessDeniedException.class);
            assertThatThrownBy(books::after).isInstanceOf(AccessDeniedException.class);
            SecurityContextHolder.getContext()
                    .setAuthentication(new AnonymousAuthenticationToken(
                            "key", "guest", AuthorityUtils.createAuthorityList("ROLE_ANONYMOUS")));
            books.guestsBefore();
            assertThatThrownBy(books::guestsAfter).isInstanceOf(AuthenticationException.class);
        });
    }

    @Test
    void guardIsInForceWhereSecuredWasOff() {
        app(DefaultMethodSecurity.class, Books.class, Masking.class).run(context -> {
            Books books = context.getBean(Books.class);
            signIn("ROLE_WAITER");
            books.before();
            assertThatThrownBy(books::after).isInstanceOf(AccessDeniedException.class);
            assertThat(books.salaryOf("bob")).isEqualTo("***");
        });
    }

    @Test
    void onlyPreAuthorizeGuardsAReturnedObject() {
        app(MethodSecurity.class, Books.class, Masking.class).run(context -> {
            signIn("ROLE_WAITER");
            Page page = context.getBean(Books.class).page();
            assertThatThrownBy(page::before).isInstanceOf(AccessDeniedException.class);
            assertThat(page.after()).isEqualTo("in");
        });
    }

    // example: inherited-timer
    public abstract static class Importer {
        @Timed // the class tag names CsvImporter, where Micrometer's names Importer
        public void run() {}
    }

    public static class CsvImporter extends Importer {}
    // end

    public static class Supplies {
        @io.micrometer.core.annotation.Timed("before")
        public Mono<String> before(Mono<String> delivery) {
            return delivery;
        }

        @Timed("after")
        public Mono<String> after(Mono<String> delivery) {
            return delivery;
        }

        // example: observed-mono
        @Observed(name = "supplies.order") // ends with the delivery, and has its error
        public Mono<String> order(Mono<String> delivery) {
            return delivery.map(String::trim);
        }
        // end
    }

    @Test
    void timerOfAnInheritedMethodExistsFromTheStartAndNamesTheBean() {
        app(CsvImporter.class)
                .withBean(MeterRegistry.class, () -> meters)
                .run(context -> assertThat(
                                meters.get("method.timed").timer().getId().getTag("class"))
                        .isEqualTo(CsvImporter.class.getName()));
    }

    @Test
    void oursLastUntilAMonoEnds() {
        ObservationRegistry observations = ObservationRegistry.create();
        observations.observationConfig().observationHandler(new DefaultMeterObservationHandler(meters));
        Mono<String> slow = Mono.fromRunnable(() -> clock.addSeconds(3));
        app(Supplies.class)
                .withBean(MeterRegistry.class, () -> meters)
                .withBean(ObservationRegistry.class, () -> observations)
                .withBean(TimedAspect.class, () -> new TimedAspect(meters))
                .run(context -> {
                    Supplies supplies = context.getBean(Supplies.class);
                    Mono.when(supplies.before(slow), supplies.after(slow), supplies.order(slow))
                            .block();
                    assertThat(secondsOf("before")).isZero();
                    assertThat(secondsOf("after")).isEqualTo(3);
                    assertThat(secondsOf("supplies.order")).isEqualTo(3);
                });
    }

    private double secondsOf(String timer) {
        return meters.get(timer).timer().totalTime(TimeUnit.SECONDS);
    }
}
