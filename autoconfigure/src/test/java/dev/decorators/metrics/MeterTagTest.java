package dev.decorators.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.decorators.logging.Masked;
import dev.decorators.support.WithApp;
import dev.decorators.test.TestDecorators;
import io.micrometer.common.annotation.ValueResolver;
import io.micrometer.core.aop.MeterTag;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.util.List;
import java.util.Set;
import org.hibernate.collection.spi.PersistentBag;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Mono;

/** No secret becomes a tag, and no tag breaks a call. */
class MeterTagTest extends WithApp {

    private final MeterRegistry meters = new SimpleMeterRegistry();

    public record Account(
            String login, String password, @Masked String nickname) {}

    @Entity
    public static class Guest {
        @Id
        long id = 7;

        List<String> orders = new PersistentBag<>();

        @Override
        public String toString() {
            return "Guest " + orders.size();
        }
    }

    interface Tagged {
        void inherited(@MeterTag("region") String region);
    }

    public static class Length implements ValueResolver {
        @Override
        public String resolve(Object value) {
            return String.valueOf(value.toString().length());
        }
    }

    public static class Bank implements Tagged {
        @Timed("marked")
        public void marked(
                @MeterTag("card") @Masked String card,
                @MeterTag(key = "start", expression = "bytes[0]") String token) {}

        @Timed("fields")
        @MeterTag(key = "out", expression = "login")
        @MeterTag(key = "outNick", expression = "nickname")
        public Account fields(
                @MeterTag("whole")
                        @MeterTag(key = "who", expression = "login")
                        @MeterTag(key = "word", expression = "password")
                        @MeterTag(key = "nick", expression = "nickname")
                        Account account) {
            return new Account("bob", "swordfish", "bobcat");
        }

        @Timed("quoting")
        public void quoting(@MeterTag("note") String note, String password) {}

        @Timed("header")
        @MeterTag("found")
        public String getHeader(String name) {
            return "abcdef";
        }

        @Timed("entity")
        public void serve(@MeterTag("guest") Guest guest) {}

        @Timed("faulty")
        public void faulty(
                @MeterTag(key = "missing", expression = "noSuchProperty")
                        @MeterTag(key = "malformed", expression = "1 +")
                        @MeterTag(key = "size", resolver = Length.class)
                        String text) {}

        @Override
        @Timed("inherited")
        public void inherited(String region) {}

        @Timed("later")
        @MeterTag("status")
        public Mono<String> later() {
            return Mono.just("paid");
        }
    }

    private Bank bank() {
        return TestDecorators.create(meters).wrap(new Bank());
    }

    private List<String> tagsOf(String name) {
        return meters.get(name).timer().getId().getTags().stream()
                .filter(tag -> !Set.of("class", "method", "exception").contains(tag.getKey()))
                .map(tag -> tag.getKey() + "=" + tag.getValue())
                .toList();
    }

    @Test
    void secretParameterIsLeftOutAndReported() {
        bank().marked("4111", "abcdef");
        assertThat(tagsOf("marked")).isEmpty();
        assertThat(logs.warnings().toString())
                .contains("the tag card", "the tag start", "the tag word", "Remove @MeterTag");
    }

    @Test
    void secretInsideAValueIsMasked() {
        Bank bank = bank();
        bank.fields(new Account("ada", "hunter2", "countess"));
        bank.quoting("it is hunter2", "hunter2");
        assertThat(tagsOf("fields")).containsExactly("nick=***", "out=bob", "outNick=***", "who=ada", "whole=***");
        assertThat(tagsOf("quoting")).containsExactly("note=***");
    }

    @Test
    void faultyExpressionIsReportedAndBreaksNoCall() {
        bank().faulty("four");
        assertThat(tagsOf("faulty")).containsExactly("missing=", "size=4");
        assertThat(logs.warnings().toString()).contains("the tag malformed", "The tag missing");
    }

    @Test
    void tagsComeFromInterfacesAndFromResultsThatComeLater() {
        Bank bank = bank();
        bank.inherited("eu");
        bank.later().block();
        assertThat(tagsOf("inherited")).containsExactly("region=eu");
        assertThat(tagsOf("later")).containsExactly("status=paid");
    }

    @Test
    void resultThatAnArgumentNamesAsSecretIsMasked() {
        Bank bank = bank();
        bank.getHeader("Authorization");
        assertThat(tagsOf("header")).containsExactly("found=***");
        meters.clear();
        bank.getHeader("Accept");
        assertThat(tagsOf("header")).containsExactly("found=abcdef");
    }

    @Test
    void entityIsNamedWithoutItsLazyState() {
        bank().serve(new Guest());
        assertThat(tagsOf("entity")).singleElement().asString().contains("Guest", "7");
    }
}
