package dev.decorators.rules;

import static org.assertj.core.api.Assertions.assertThat;

import dev.decorators.support.Database;
import dev.decorators.support.Trail;
import dev.decorators.support.Web;
import dev.decorators.support.WithApp;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.env.PropertiesPropertySourceLoader;
import org.springframework.boot.env.PropertySourceLoader;
import org.springframework.boot.env.YamlPropertySourceLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.web.bind.annotation.RestController;

class RulesTest extends WithApp {

    private static final String BILLING = "execution(* dev.decorators.rules.RulesTest.Billing.*(..))";

    static class Billing {
        public int charge(int cents) {
            return cents;
        }

        private void audit() {}
    }

    static final class Sealed {
        public void run() {}
    }

    private static ApplicationContextRunner withRule(
            ApplicationContextRunner app, String pointcut, String decorator, String... more) {
        return app.withPropertyValues(
                        "decorators.rules[0].pointcut=" + pointcut, "decorators.rules[0].decorator=" + decorator)
                .withPropertyValues(Stream.of(more)
                        .map(line -> "decorators.rules[0]." + line)
                        .toArray(String[]::new));
    }

    private static ApplicationContextRunner withFile(ApplicationContextRunner app, String name, String text) {
        return app.withInitializer(context -> {
            try {
                PropertySourceLoader loader =
                        name.endsWith("yml") ? new YamlPropertySourceLoader() : new PropertiesPropertySourceLoader();
                loader.load(name, new ByteArrayResource(text.getBytes(StandardCharsets.UTF_8)) {
                            @Override
                            public String getFilename() {
                                return name;
                            }
                        })
                        .forEach(context.getEnvironment().getPropertySources()::addFirst);
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        });
    }

    @Test
    void attributesBindAsPropertiesDo() {
        String yaml = """
                team: money
                decorators:
                  misuse: fail
                  rules:
                    - pointcut: %s
                      decorator: Timed
                      with: { value: billing, log_above: 0, extraTags: [team, "${team}"], percentiles: "0.5, 0.9" }
                    - pointcut: target(dev.decorators.rules.RulesTest.Billing)
                      decorator: logged
                      with: { level: wArN, types: on }
                    - pointcut: %s
                      decorator: dev.decorators.support.Mark
                      with: {}
                """.formatted(BILLING, BILLING);
        withFile(
                        app(Billing.class, SimpleMeterRegistry.class),
                        "application.yml",
                        "\uFEFF" + yaml.replace("\n", "\r\n"))
                .run(context -> {
                    context.getBean(Billing.class).charge(5);
                    assertThat(context.getBean(MeterRegistry.class)
                                    .get("billing")
                                    .tag("team", "money")
                                    .timer()
                                    .count())
                            .isOne();
                    assertThat(logs.warnings()).containsExactly("charge(Integer cents=5) -> 5");
                    assertThat(logs.at("INFO")).singleElement().asString().matches("Billing.charge took \\d+ ms");
                    assertThat(Trail.of(context).take()).containsExactly("mark");
                });
    }

    @Test
    void pointcutMayHaveNoBreakSpaces() {
        withRule(app(Billing.class), BILLING.replace(' ', '\u00a0'), "logged")
                .run(context -> context.getBean(Billing.class).charge(5));
        assertThat(logs.of(Billing.class)).containsExactly("charge(cents=5) -> 5");
    }

    @Test
    void propertiesFileMayHaveByteOrderMarkAndTrailingSpaces() {
        String text =
                "\uFEFFdecorators.rules[0].pointcut = " + BILLING + "  \r\ndecorators.rules[0].decorator: logged \r\n"
                        + "decorators.rules[0].with.level=warn \r\ndecorators.rules[0].with.result=false \r\ndecorators.misuse=fail \r\n";
        withFile(app(Billing.class), "application.properties", text).run(context -> {
            context.getBean(Billing.class).charge(5);
            assertThat(logs.warnings()).containsExactly("charge(cents=5) -> ...");
        });
    }

    @Test
    void higherSourceReplacesTheWholeList() {
        String yaml = "decorators.rules: [{pointcut: '" + BILLING + "', decorator: dev.decorators.support.Mark}]";
        withFile(
                        withRule(app(Billing.class), BILLING, "dev.decorators.support.Mark", "with.value=lower"),
                        "profile.yml",
                        yaml)
                .run(context -> {
                    context.getBean(Billing.class).charge(5);
                    assertThat(Trail.of(context).take()).containsExactly("mark");
                });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            execution(* *(..)          | logged           | with.entry=true         | is not valid              | execution(* com.acme
            args(String)               | logged           | with.entry=true         | cannot be decided         | execution(* com.acme
            bean(billing)              | logged           | with.entry=true         | bean(billing)             | execution(* com.acme
            execution(* *(..))         | loged            | with.entry=true         | no decorator 'loged'      | Did you mean 'logged'
            execution(* *(..))         | java.lang.String | with.entry=true         | is not a decorator        | @DecoratedBy
            execution(* *(..))         | timed            | with.log-abve=1s        | no attribute 'log-abve'   | Did you mean 'log-above'
            execution(* *(..))         | logged           | with.level=lowd         | 'lowd'                    | Did you mean
            execution(* *(..))         | logged           | with.entry=perhaps      | 'perhaps'                 | true or false
            execution(* *(..))         | timed            | with.percentiles[0]=x   | 'x'                       | double
            execution(* *(..))         | logged           | with.value[0]=x         | a list or map             | String
            execution(* *(..))         | quietly          | with.value=java.io.File | 'java.io.File'            | right type
            execution(* *(..))         | logged           | wiht.entry=true         | no key 'wiht'             | Did you mean 'with'
            execution(* *(..))         | logged           | with=audit              | instead of a map          | value: billing
            execution(* charge(..))    | timed            | with.log-above=soon     | soon                      | 250ms
            """)
    void malformedRuleStopsTheStart(String pointcut, String decorator, String more, String description, String action) {
        assertThat(failureOf(withRule(app(Billing.class), pointcut, decorator, more)))
                .contains("decorators.rules[0]", description, action);
    }

    @Test
    void ruleThatIsNoListOrLacksKeyStopsTheStart() {
        assertThat(failureOf(app().withPropertyValues("decorators.rules.pointcut=x")))
                .contains("must be a list");
        assertThat(failureOf(app().withPropertyValues("decorators.rules[3].decorator=logged")))
                .contains("rules[3]", "no 'pointcut'");
    }

    @Test
    void ruleThatMatchesNothingIsReported() {
        withRule(app(Billing.class), "execution(* com.nowhere..*(..))", "logged")
                .run(context -> assertThat(context).hasNotFailed());
        assertThat(logs.warnings()).singleElement().asString().contains("decorators.rules[0]", "matches no method");
    }

    @Test
    void guardThatRuleCannotPlaceStopsTheStart() {
        assertThat(failureOf(withRule(app(Sealed.class), "execution(* run())", "authenticated")))
                .contains("decorators.rules[0]", "Sealed.run", "final");
        assertThat(failureOf(withRule(app(Billing.class), "execution(* audit())", "authenticated")))
                .contains("cannot place @Authenticated", "Billing.audit");
    }

    @Configuration
    static class Settings {
        public void reload() {}
    }

    @Configuration
    @RestController
    static class Tiny {
        public void greet() {}
    }

    @Test
    void configurationClassIsDecoratedOnlyIfNamedOrAController() {
        String mark = "dev.decorators.support.Mark";
        withRule(app(Settings.class, Tiny.class), "execution(* dev.decorators.rules..*(..))", mark)
                .run(context -> {
                    context.getBean(Settings.class).reload();
                    assertThat(Trail.of(context).take()).isEmpty();
                    context.getBean(Tiny.class).greet();
                    assertThat(Trail.of(context).take()).containsExactly("mark");
                });
        withRule(app(Settings.class), "within(dev.decorators.rules.RulesTest.Settings)", mark)
                .run(context -> {
                    context.getBean(Settings.class).reload();
                    assertThat(Trail.of(context).take()).containsExactly("mark");
                });
        assertThat(failureOf(withRule(app(Settings.class), "execution(* reload())", "authenticated")))
                .contains("cannot place @Authenticated", "Settings.reload", "name it in the pointcut");
    }

    @Test
    void libraryClassIsDecoratedWhenRuleNamesIt() {
        withRule(
                        app(Database.class),
                        "execution(* org.springframework.jdbc.core.JdbcTemplate.queryForList(..))",
                        "dev.decorators.support.Mark")
                .run(context -> {
                    Database.notes(context);
                    assertThat(Trail.of(context).take()).containsExactly("mark");
                });
    }

    @Test
    void widePointcutLeavesWholeWebApplicationWorking() {
        try (Web web = new Web(
                WebApplicationType.SERVLET,
                List.of(Web.ServletSecurity.class, Billing.class, Sealed.class),
                "decorators.rules[0].pointcut=execution(* *(..))",
                "decorators.rules[0].decorator=timed",
                "decorators.misuse=fail")) {
            web.bean(Billing.class).charge(1);
            assertThat(web.get("/actuator/health", null).statusCode()).isEqualTo(200);
            assertThat(web.bean(MeterRegistry.class).get("method.timed").timers())
                    .extracting(timer -> timer.getId().getTag("class") + " " + timer.count())
                    .containsExactly(Billing.class.getName() + " 1");
        }
    }
}
