package dev.decorators.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.decorators.autoconfigure.DecoratorsAutoConfiguration;
import dev.decorators.problem.ProblemsException;
import dev.decorators.support.Database;
import dev.decorators.support.Door;
import dev.decorators.support.Mark;
import dev.decorators.support.Mode;
import dev.decorators.support.Trail;
import dev.decorators.support.Web;
import dev.decorators.transaction.Transacted;
import jakarta.servlet.FilterChain;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.health.contributor.AbstractHealthIndicator;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.context.runner.WebApplicationContextRunner;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.ApplicationListener;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.event.ContextRefreshedEvent;
import org.springframework.context.event.EventListener;
import org.springframework.core.env.Environment;
import org.springframework.messaging.handler.annotation.MessageMapping;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.filter.OncePerRequestFilter;
import org.springframework.web.service.annotation.GetExchange;

/** What a proxy changes about a bean, or misses. */
class HarmTest extends WithReport {

    @EnableScheduling
    static class Scheduling {}

    static class Sweeper implements ApplicationListener<ContextRefreshedEvent> {
        @Autowired
        Broom broom;

        @Autowired
        Trail trail;

        @Override
        @Mark("listener")
        public void onApplicationEvent(ContextRefreshedEvent event) {
            trail.add("heard");
        }
    }

    static class Broom {
        @Autowired
        Sweeper sweeper;
    }

    @ParameterizedTest
    @ValueSource(strings = {"proxy", "subclass"})
    void beanInCircularReferenceIsDecoratedForItsEvents(String mode) {
        app(Sweeper.class, Broom.class)
                .withAllowCircularReferences(true)
                .withPropertyValues("decorators.misuse=fail", "decorators.mode=" + mode)
                .run(context -> {
                    assertThat(Trail.of(context).take()).containsExactly("listener", "heard");
                    assertThat(context.getBean(Broom.class).sweeper).isSameAs(context.getBean(Sweeper.class));
                });
    }

    static class Dozer {
        @Autowired
        Alarm alarm;

        @Scheduled(cron = "0 0 0 29 2 MON")
        private void wake() {}

        @Mark
        public void work() {}
    }

    static class Alarm {
        @Autowired
        Dozer dozer;
    }

    @Test
    void privateScheduledMethodInCircularReferenceStopsNoStart() {
        assertThat(problemsOf(app(Scheduling.class, Dozer.class, Alarm.class).withAllowCircularReferences(true)))
                .singleElement()
                .asString()
                .startsWith("Dozer.wake is private");
    }

    @Lazy
    static class Hen {
        @Autowired
        Egg egg;

        @Door
        public void lay() {}
    }

    @Lazy
    static class Egg {
        @Autowired
        Hen hen;
    }

    @Test
    void circularReferenceMadeAfterTheStartRaisesNoAlarm() {
        app(Hen.class, Egg.class).withAllowCircularReferences(true).run(context -> {
            context.getBean(Hen.class).lay();
            assertThat(Trail.of(context).take()).containsExactly("door");
        });
    }

    @RestController
    static class Greeter {
        private final String greeting = String.valueOf("hello");

        @GetMapping("/private")
        private String direct() {
            return greeting;
        }

        @ExceptionHandler
        private String throughLambda(IllegalStateException failure) {
            return Optional.<String>empty().orElseGet(() -> greeting);
        }

        @GetMapping("/final")
        public final String throughHelper() {
            return direct();
        }

        @GetMapping("/harmless")
        private String harmless() {
            return decorated();
        }

        @Mark
        public String decorated() {
            return greeting;
        }
    }

    @Test
    void privateAndFinalHandlersAreReportedIfTheyWouldSeeEmptyFields() {
        assertThat(problemsOf(app(Greeter.class)))
                .allMatch(problem -> problem.endsWith("empty fields."))
                .extracting(problem -> problem.substring(0, problem.indexOf(" and ")))
                .containsExactlyInAnyOrder(
                        "Greeter.direct is private",
                        "Greeter.throughLambda is private",
                        "Greeter.throughHelper is final");
        assertThat(problemsOf(subclassing(app(Greeter.class)))).isEmpty();
    }

    static class Janitor {
        @Scheduled(cron = "0 0 0 29 2 MON")
        private void tidy() {}

        @Mark
        public void work() {}
    }

    static class Porter {
        @EventListener
        private void hear(ContextRefreshedEvent event) {}

        @Mark
        public void work() {}
    }

    @Test
    void reportComesBeforeSpringFailsOnPrivateScheduledMethodOrListener() {
        assertThat(failureOf(app(Scheduling.class, Janitor.class)))
                .contains("Janitor.tidy is private", "Make it non-private");
        assertThat(failureOf(app(Porter.class))).contains("Porter.hear is private");
        assertThat(problemsOf(subclassing(app(Scheduling.class, Janitor.class, Porter.class))))
                .isEmpty();
    }

    @RestController
    static class Task implements Runnable {
        @Override
        @Mark
        public void run() {}

        @GetMapping("/status")
        public String status() {
            return "";
        }
    }

    static class Clock implements Runnable {
        @Override
        @Mark
        public void run() {}

        @Scheduled(cron = "0 0 0 29 2 MON")
        public void tick() {}
    }

    @Test
    void handlersThatInterfaceProxyHidesAreReported() {
        assertThat(problemsOf(Mode.INTERFACE_PROXY.app(Task.class)))
                .singleElement()
                .asString()
                .startsWith("Task.status would not be served");
        assertThat(failureOf(Mode.INTERFACE_PROXY.app(Scheduling.class, Clock.class)))
                .contains("Clock.tick cannot be called by Spring", "proxy-target-class=true");
    }

    static class Stamp extends OncePerRequestFilter {
        @Override
        protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
                throws IOException {
            response.getWriter()
                    .print("in transaction: " + TransactionSynchronizationManager.isActualTransactionActive());
        }
    }

    static class Audit extends Stamp {
        @Override
        @Transacted
        protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
                throws IOException {
            super.doFilterInternal(request, response, chain);
        }
    }

    @Test
    void filterIsReportedBeforeTomcatDiesOfIt() {
        assertThatThrownBy(() -> new Web(WebApplicationType.SERVLET, List.of(Web.ServletSecurity.class, Audit.class)))
                .rootCause()
                .isInstanceOf(ProblemsException.class)
                .hasMessageContainingAll("Audit.init is final in GenericFilterBean", "decorators.mode=subclass");
    }

    @Test
    void filterWorksInSubclassMode() {
        try (Web web = new Web(
                WebApplicationType.SERVLET,
                List.of(Web.ServletSecurity.class, Audit.class),
                "decorators.mode=subclass",
                "decorators.misuse=fail")) {
            assertThat(web.get("/", null).body()).isEqualTo("in transaction: true");
        }
    }

    static class Registration {
        @Bean
        FilterRegistrationBean<Audit> registration(Audit audit, Environment environment) {
            FilterRegistrationBean<Audit> registration = new FilterRegistrationBean<>(audit);
            registration.setEnabled(environment.getRequiredProperty("registered", Boolean.class));
            return registration;
        }
    }

    @Test
    void filterThatTheContainerNeverInitializesStopsNoStart() {
        WebApplicationContextRunner app = new WebApplicationContextRunner()
                .withUserConfiguration(Database.class, Audit.class, Registration.class)
                .withConfiguration(AutoConfigurations.of(DecoratorsAutoConfiguration.class));
        app.withPropertyValues("registered=false")
                .run(context -> assertThat(context).hasNotFailed());
        app.withPropertyValues("registered=true")
                .run(context -> assertThat(context).getFailure().rootCause().hasMessageContaining("Audit.init"));
    }

    static class Pulse extends AbstractHealthIndicator {
        @Override
        protected void doHealthCheck(Health.Builder builder) {
            throw new IllegalStateException("down");
        }
    }

    @Test
    void wideRuleLeavesOutWhatProxyWouldBreakAndSubclassTakesItIn() {
        ApplicationContextRunner app = observing(
                        CurableTest.PACKAGE, app(Stamp.class, Pulse.class, CurableTest.Needed.class))
                .withPropertyValues("decorators.misuse=fail");
        app.run(context -> {
            assertThat(context.getBean(Stamp.class)).isExactlyInstanceOf(Stamp.class);
            assertThat(context.getBean(Pulse.class).health().getStatus()).hasToString("DOWN");
        });
        assertThat(logs.of(Pulse.class)).noneMatch(line -> line.startsWith("doHealthCheck"));
        subclassing(app).run(context -> context.getBean(Pulse.class).health());
        assertThat(logs.of(Pulse.class)).anyMatch(line -> line.startsWith("doHealthCheck"));
    }

    static class Engine {
        @Mark
        public void warmUp() {}
    }

    static class Garage {
        @Bean(initMethod = "warmUp")
        Engine engine() {
            return new Engine();
        }
    }

    @Test
    void initMethodOfBeanDefinitionIsReported() {
        assertThat(problemsOf(app(Garage.class)))
                .singleElement()
                .asString()
                .contains("@Mark on Engine.warmUp", "past its proxy");
    }

    @Door
    static class Chat {
        private int posts;

        public int posts() {
            return posts;
        }

        @MessageMapping("/post")
        private void post() {
            posts++;
        }

        @GetExchange("/purge")
        private void purge() {
            posts = 0;
        }

        @EventListener
        private void passOn(Chat event) {
            posts();
        }

        @ExceptionHandler
        private int explain(RuntimeException failure) {
            return posts;
        }
    }

    @Test
    void privateHandlerThatEscapesGuardOfItsClassIsReportedWhereNoProxyBreaksIt() {
        assertThat(problemsOf(subclassing(app(Chat.class))))
                .containsExactlyInAnyOrder(
                        "Chat.post is private, so Spring calls it without its class's @Door.",
                        "Chat.purge is private, so Spring calls it without its class's @Door.");
    }
}
