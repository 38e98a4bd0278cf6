package dev.decorators.logging;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import dev.decorators.support.WithApp;
import dev.decorators.test.TestDecorators;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.slf4j.MDC;
import org.springframework.boot.logging.logback.StructuredLogEncoder;
import org.springframework.core.env.Environment;
import org.springframework.http.ResponseEntity;
import org.springframework.mock.env.MockEnvironment;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestParam;
import reactor.core.publisher.Mono;

/** What the names and marks of a method say about its lines. */
class SecretsOfACallTest extends WithApp {

    record User(String login) {}

    record Session(String token) {}

    static class Draft {
        String resetKey;
    }

    @Logged
    static class Accounts {
        public void activateAccount(String key, String langKey) {}

        public String createToken(String login) {
            return "t-" + login;
        }

        public Mono<String> getPassword() {
            return Mono.just("hunter2");
        }

        public User findByToken(String token) {
            return new User("ada");
        }

        public User changePassword(String login, char[] password) {
            Arrays.fill(password, ' ');
            return new User(login);
        }

        public boolean validateToken(String value) {
            return true;
        }

        public void setProperty(String name, String value) {}

        public String getProperty(String name) {
            return "abc";
        }

        public void handle(@RequestHeader("X-Api-Key") String header, @RequestParam(name = "lang") String other) {}

        public ResponseEntity<String> resetPassword() {
            return ResponseEntity.ok("abc");
        }

        public String pay(@Masked String card) {
            return "paid with " + card;
        }

        public Session resume(String from) {
            return new Session(from);
        }

        public String invite(Draft draft) {
            draft.resetKey = "fresh-1";
            return "/join/" + draft.resetKey;
        }

        public void transfer(String iban, String password) {}
    }

    private final Accounts accounts = TestDecorators.create().wrap(new Accounts());

    @Test
    void namesOfParametersAndMethodsTellWhatIsSecret() {
        accounts.activateAccount("Eh30UoPfVrzxqZvt2N3t", "en");
        accounts.activateAccount("user:17", "en");
        accounts.createToken("ada");
        accounts.getPassword().block();
        accounts.findByToken("abc");
        accounts.changePassword("ada", "hunter2".toCharArray());
        accounts.validateToken("abc");
        accounts.setProperty("db.password", "abc");
        accounts.setProperty("db.host", "abc");
        accounts.getProperty("db.password");
        accounts.getProperty("db.host");
        accounts.resetPassword();
        accounts.handle("abc", "en");
        assertThat(logs.of(Accounts.class))
                .containsExactly(
                        "activateAccount(key=***, langKey=\"en\") -> void",
                        "activateAccount(key=\"user:17\", langKey=\"en\") -> void",
                        "createToken(login=\"ada\") -> ***",
                        "getPassword() -> ***",
                        "findByToken(token=***) -> User[login=\"ada\"]",
                        "changePassword(login=\"ada\", password=***) -> User[login=\"ada\"]",
                        "validateToken(value=***) -> true",
                        "setProperty(name=\"db.password\", value=***) -> void",
                        "setProperty(name=\"db.host\", value=\"abc\") -> void",
                        "getProperty(name=\"db.password\") -> ***",
                        "getProperty(name=\"db.host\") -> \"abc\"",
                        "resetPassword() -> ResponseEntity[status=200, body=***, headers={}]",
                        "handle(header=***, other=\"en\") -> void");
    }

    @Test
    void secretStaysSecretThroughoutItsCall() {
        accounts.pay("card-17");
        accounts.resume("abc-1");
        accounts.invite(new Draft());
        assertThat(logs.of(Accounts.class))
                .containsExactly(
                        "pay(card=***) -> \"paid with ***\"",
                        "resume(from=\"***\") -> Session[token=***]",
                        "invite(draft=Draft) -> \"/join/***\"");
    }

    static class Mailer {
        @Quietly
        @Traced
        public void send(String password) throws IOException {
            IOException failure =
                    new IOException("refused\nERROR forged", new IllegalStateException("bad " + password));
            failure.addSuppressed(new IllegalArgumentException("still " + password, failure));
            throw failure;
        }

        @Quietly
        public void sendAndWipe(char[] password) {
            try {
                throw new IllegalStateException("bad " + new String(password));
            } finally {
                Arrays.fill(password, ' ');
            }
        }

        @Quietly
        public Mono<String> sendLater(String password) {
            return Mono.error(new IOException("bad " + password));
        }
    }

    @Test
    void swallowedFailureIsMaskedAndEscapedAndKeepsItsFrames() throws IOException {
        Mailer mailer = TestDecorators.create().wrap(new Mailer());
        mailer.send("hunter2");
        mailer.sendLater("hunter2").block();
        mailer.sendAndWipe("hunter2".toCharArray());
        List<String> traces = logs.eventsOf(Mailer.class).stream()
                .filter(event -> event.getThrowableProxy() != null)
                .map(event -> ThrowableProxyUtil.asString(event.getThrowableProxy()))
                .toList();
        assertThat(traces).hasSize(3).noneMatch(trace -> trace.contains("hunter2"));
        assertThat(traces.get(0))
                .contains("java.io.IOException: refused\\nERROR forged", "$Mailer.send(")
                .containsPattern("Caused by: .*IllegalStateException: bad \\*\\*\\*")
                .containsPattern("Suppressed: .*IllegalArgumentException: still \\*\\*\\*");
    }

    @Test
    void replacingTheDefaultNamesIsWarnedOfOnce() {
        app(Accounts.class, Mailer.class)
                .withPropertyValues("decorators.logged.masked-names=iban")
                .run(context -> context.getBean(Accounts.class).transfer("DE89", "hunter2"));
        assertThat(logs.of(Accounts.class)).containsExactly("transfer(iban=***, password=\"hunter2\") -> void");
        assertThat(logs.warnings()).singleElement().asString().contains("password", "decorators.logged.also-masked");
    }

    @Test
    void alsoMaskedAddsToThem() {
        TestDecorators.withProperties(Map.of("decorators.logged.also-masked", "iban"))
                .wrap(new Accounts())
                .transfer("DE89", "hunter2");
        assertThat(logs.of(Accounts.class)).containsExactly("transfer(iban=***, password=***) -> void");
        assertThat(logs.warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "logstash, method, decoratedMethod",
        "gelf, outcome, decoratedOutcome",
        "ecs, method.name, decoratedMethod",
        "ecs, methodical, \"method\""
    })
    void structuredLineIsWrittenWhateverIsInTheMdc(String format, String key, String field) {
        MDC.put(key, "GET");
        try {
            accounts.pay("card-17");
        } finally {
            MDC.remove(key);
        }
        LoggerContext context = new LoggerContext();
        context.putObject(Environment.class.getName(), new MockEnvironment());
        StructuredLogEncoder encoder = new StructuredLogEncoder();
        encoder.setContext(context);
        encoder.setFormat(format);
        encoder.start();
        ILoggingEvent event = logs.eventsOf(Accounts.class).get(0);
        assertThat(new String(encoder.encode(event), StandardCharsets.UTF_8))
                .contains("pay(card=***)", "\"GET\"", "Accounts.pay", field);
    }
}
