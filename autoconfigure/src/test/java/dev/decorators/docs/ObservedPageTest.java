package dev.decorators.docs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.decorators.metrics.Timed;
import dev.decorators.observation.Observed;
import dev.decorators.observation.Spans;
import dev.decorators.test.TestDecorators;
import io.micrometer.core.aop.MeterTag;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.micrometer.observation.ObservationRegistry;
import io.micrometer.observation.annotation.ObservationKeyValue;
import io.opentelemetry.api.common.AttributeKey;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Mono;

/** The examples of tags and spans on the pages of {@code @Observed} and {@code @Timed}. */
class ObservedPageTest {

    public static class Prices {
        // example: observed
        @Observed(name = "prices.quote")
        public Mono<Integer> quote(@ObservationKeyValue("dish") String dish) {
            return Mono.just(dish.length()).delayElement(Duration.ofMillis(5));
        }
        // end

        // example: meter-tag
        @Timed("prices.convert")
        public int convert(@MeterTag("currency") String currency, int cents) {
            return cents * 2;
        }
        // end
    }

    @Test
    void observedMakesASpanWithTheArgument() {
        Spans spans = new Spans();
        TestDecorators.create(spans.registry(), new SimpleMeterRegistry())
                .wrap(new Prices())
                .quote("soup")
                .block();
        assertThat(spans.tree(1)).containsExactly("root > Prices#quote");
        assertThat(spans.ended().get(0).getAttributes().get(AttributeKey.stringKey("dish")))
                .isEqualTo("soup");
    }

    @Test
    void meterTagMakesATag() {
        MeterRegistry meters = new SimpleMeterRegistry();
        TestDecorators.create(ObservationRegistry.NOOP, meters)
                .wrap(new Prices())
                .convert("EUR", 1);
        assertThat(meters.get("prices.convert").tag("currency", "EUR").timer().count())
                .isOne();
    }
}
