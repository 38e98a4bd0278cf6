package dev.decorators.check;

import static org.assertj.core.api.Assertions.assertThat;

import dev.decorators.assembly.Assembly;
import dev.decorators.autoconfigure.DecoratorsAutoConfiguration;
import dev.decorators.logging.Logged;
import dev.decorators.support.Database;
import dev.decorators.support.Door;
import dev.decorators.support.Mark;
import dev.decorators.transaction.Transacted;
import jakarta.annotation.PostConstruct;
import java.util.List;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.annotation.Bean;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.ResponseEntity;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.support.JdbcDaoSupport;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.context.request.WebRequest;
import org.springframework.web.servlet.mvc.method.annotation.ResponseEntityExceptionHandler;
import reactor.core.publisher.ConnectableFlux;
import reactor.core.publisher.Flux;

/** The report holds only what its reader can cure. */
@SpringBootTest(
        classes = {CurableTest.Worker.class, DecoratorsAutoConfiguration.class},
        webEnvironment = SpringBootTest.WebEnvironment.NONE,
        properties = {
            "decorators.misuse=fail",
            "decorators.rules[0].pointcut=within(dev.decorators.check.CurableTest) || " + CurableTest.PACKAGE,
            "decorators.rules[0].decorator=logged"
        })
@DirtiesContext
class CurableTest extends WithReport {

    static final String PACKAGE = "execution(* dev.decorators.check..*(..))";

    @Test
    void testInstanceIsNoBeanOfTheApplication(@Autowired Assembly assembly) {
        assertThat(assembly.problems().all()).isEmpty();
        assertThat(assembly.engine().methods()).noneMatch(chain -> chain.stack().type() == CurableTest.class);
    }

    static class Worker {
        Worker() {
            work();
        }

        @PostConstruct
        void warmUp() {
            work();
        }

        @Logged("own")
        public void labelled() {
            work();
        }

        public void work() {}

        public final int fixed() {
            return 1;
        }

        @Override
        public String toString() {
            work();
            return "worker";
        }
    }

    record Limits() {
        public int most() {
            return 1;
        }
    }

    static class Needed {
        public void help() {}
    }

    static class Needy {
        @Bean
        static ProblemsTest.EarlyProcessor processor(Needed needed) {
            return new ProblemsTest.EarlyProcessor();
        }
    }

    @Test
    void callThatMerelyEscapesWideRuleIsNoMisuse() {
        ApplicationContextRunner app = observing(PACKAGE, app(Worker.class, Limits.class, Needed.class, Needy.class));
        assertThat(problemsOf(app)).isEmpty();
        assertThat(logs.at("INFO")).anyMatch(line -> line.matches("decorators.rules\\[0] leaves out .*Limits.*"));
        assertThat(problemsOf(subclassing(app))).isEmpty();
    }

    @Test
    void ruleThatPicksItsTargetOutHearsOfWhatEscapesIt() {
        assertThat(problemsOf(observing("execution(* dev.decorators.check..work())", app(Worker.class))))
                .contains("Worker.warmUp calls Worker.work on this, so that call skips @Logged, @Timed.");
        assertThat(problemsOf(observing("within(dev.decorators.check.CurableTest.Limits)", app(Limits.class))))
                .isNotEmpty()
                .allMatch(problem -> problem.contains("Limits.most cannot run, because the class is a record"));
    }

    static class Launcher {
        public static void main(String[] arguments) {}
    }

    static class Grouper {
        public ConnectableFlux<String> shared() {
            return Flux.just("a").publish();
        }
    }

    @Test
    void wideRuleIsContentWithSliceThatHasNothingForItAndWithResultThatItCannotFollow() {
        assertThat(problemsOf(observing(PACKAGE, app(Launcher.class))
                        .withPropertyValues("spring.boot.enableautoconfiguration=false")))
                .isEmpty();
        assertThat(problemsOf(observing(PACKAGE, app(Grouper.class)))).isEmpty();
    }

    static class Numbers {
        public long fib(int n) {
            return n < 2 ? n : fib(n - 1) + fib(n - 2);
        }
    }

    private static ApplicationContextRunner wide(String decorator, Class<?> bean) {
        return app(bean)
                .withPropertyValues(
                        "decorators.rules[0].pointcut=" + PACKAGE, "decorators.rules[0].decorator=" + decorator);
    }

    @Test
    void cacheOrGuardOfWideRuleIsStillReported() {
        assertThat(problemsOf(wide("memoized", Numbers.class)))
                .containsExactly("Numbers.fib calls Numbers.fib on this, so that call skips @Memoized.");
        assertThat(problemsOf(wide(Door.class.getName(), Translator.class)))
                .anyMatch(problem -> problem.endsWith("skips @Door."));
    }

    @RestControllerAdvice
    static class Translator extends ResponseEntityExceptionHandler {
        @ExceptionHandler
        public ResponseEntity<Object> any(IllegalStateException failure, WebRequest request) {
            return handleExceptionInternal(failure, null, new HttpHeaders(), HttpStatusCode.valueOf(409), request);
        }

        @Override
        protected ResponseEntity<Object> handleExceptionInternal(
                Exception failure, Object body, HttpHeaders headers, HttpStatusCode status, WebRequest request) {
            return super.handleExceptionInternal(failure, "translated", headers, status, request);
        }
    }

    @Logged
    static class LoggedTranslator extends ResponseEntityExceptionHandler {}

    @Transacted
    @SuppressWarnings("removal")
    static class Notes extends JdbcDaoSupport {
        Notes(DataSource dataSource) {
            setJdbcTemplate(new JdbcTemplate(dataSource));
        }

        public void add() {
            getJdbcTemplate().update("insert into note values ('a')");
        }
    }

    @Test
    void saysNothingOfInheritedFrameworkCode() {
        ApplicationContextRunner app = observing(PACKAGE, app(Translator.class, LoggedTranslator.class));
        assertThat(problemsOf(app)).isEmpty();
        assertThat(problemsOf(subclassing(app))).isEmpty();
    }

    @Test
    void classThatExtendsFrameworkClassWithFinalMethodsCanBeDecorated() {
        assertThat(problemsOf(app(Database.class, Notes.class))).isEmpty();
    }

    static class Hook extends ResponseEntityExceptionHandler {
        @Override
        @Mark
        protected ResponseEntity<Object> handleExceptionInternal(
                Exception failure, Object body, HttpHeaders headers, HttpStatusCode status, WebRequest request) {
            return null;
        }
    }

    @Test
    void decoratorWrittenOnHookThatFrameworkCallsIsReportedOnce() {
        assertThat(problemsOf(app(Hook.class)))
                .containsExactly("ResponseEntityExceptionHandler calls Hook.handleExceptionInternal on this, so that"
                        + " call skips @Mark.");
        assertThat(problemsOf(subclassing(app(Hook.class)))).isEmpty();
    }

    static class Signing {
        public String getKey() {
            return "open sesame";
        }
    }

    @ConfigurationProperties("remember-me")
    static class RememberMe extends Signing {}

    @EnableConfigurationProperties(RememberMe.class)
    static class Settings {
        @Bean
        @ConfigurationProperties("signing")
        Signing signing() {
            return new Signing();
        }
    }

    @Test
    void wideRuleLogsNoConfigurationProperties() {
        ApplicationContextRunner wide = observing(PACKAGE, app(Settings.class));
        for (ApplicationContextRunner app : List.of(wide, subclassing(wide))) {
            app.run(context -> {
                assertThat(context.getBeansOfType(Signing.class).values())
                        .extracting(Signing::getKey)
                        .containsExactly("open sesame", "open sesame");
                assertThat(logs.at("INFO")).noneMatch(line -> line.contains("sesame"));
            });
        }
        observing("target(" + RememberMe.class.getCanonicalName() + ")", app(Settings.class))
                .run(context -> {
                    context.getBean(RememberMe.class).getKey();
                    assertThat(logs.at("INFO")).contains("getKey() -> \"open sesame\"");
                });
    }
}
