package dev.decorators.docs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.decorators.resilience.Recovered;
import dev.decorators.resilience.Retried;
import dev.decorators.resilience.TimeLimitException;
import dev.decorators.resilience.TimeLimited;
import dev.decorators.support.Database;
import dev.decorators.support.WithApp;
import dev.decorators.transaction.Transacted;
import java.math.BigDecimal;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;
import org.springframework.dao.QueryTimeoutException;
import org.springframework.dao.TransientDataAccessException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.transaction.annotation.Isolation;

class ResiliencePagesTest extends WithApp {

    static class Source {
        int asked;

        BigDecimal rate(String currency) {
            asked++;
            throw new QueryTimeoutException("busy");
        }
    }

    static class Exchange {
        private final Map<String, BigDecimal> lastKnown = Map.of("EUR", BigDecimal.TEN);
        private final BlockingQueue<String> quotes = new LinkedBlockingQueue<>();
        private final JdbcTemplate jdbc;
        private final Source source;

        Exchange(JdbcTemplate jdbc, Source source) {
            this.jdbc = jdbc;
            this.source = source;
        }

        // example: retried
        @Retried(on = TransientDataAccessException.class, attempts = 5)
        @Transacted(isolation = Isolation.SERIALIZABLE)
        public void note(String text) {
            jdbc.update("insert into note values (?)", text);
        }
        // end

        // example: time-limited
        @TimeLimited("500ms")
        public String nextQuote() throws InterruptedException {
            return quotes.take();
        }
        // end

        // example: recovered
        @Recovered("lastKnownRate")
        @Retried(on = {TransientDataAccessException.class, TimeLimitException.class})
        @TimeLimited("2s")
        @Transacted
        public BigDecimal rate(String currency) {
            return source.rate(currency);
        }

        private BigDecimal lastKnownRate(String currency, Exception failure) {
            return lastKnown.get(currency);
        }
        // end
    }

    @Test
    void examplesDoWhatThePagesSay() {
        app(Database.class, Source.class, Exchange.class)
                .withPropertyValues("decorators.misuse=fail")
                .run(context -> {
                    Exchange exchange = context.getBean(Exchange.class);
                    exchange.note("paid");
                    assertThat(Database.notes(context)).containsExactly("paid");
                    assertThatThrownBy(exchange::nextQuote).isInstanceOf(TimeLimitException.class);
                    assertThat(exchange.rate("EUR")).isEqualTo(BigDecimal.TEN);
                    assertThat(context.getBean(Source.class).asked).isEqualTo(3);
                });
    }
}
