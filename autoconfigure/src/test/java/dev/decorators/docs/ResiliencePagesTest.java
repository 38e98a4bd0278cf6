package dev.decorators.docs;

import static java.lang.annotation.RetentionPolicy.RUNTIME;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.decorators.DecoratedBy;
import dev.decorators.DecoratedMethod;
import dev.decorators.Decorator;
import dev.decorators.Invoker;
import dev.decorators.Outcome;
import dev.decorators.resilience.Recovered;
import dev.decorators.resilience.Retried;
import dev.decorators.resilience.TimeLimitException;
import dev.decorators.resilience.TimeLimited;
import dev.decorators.support.Database;
import dev.decorators.support.WithApp;
import dev.decorators.transaction.Transacted;
import io.github.resilience4j.circuitbreaker.CallNotPermittedException;
import io.github.resilience4j.circuitbreaker.CircuitBreaker;
import io.github.resilience4j.circuitbreaker.CircuitBreakerConfig;
import io.github.resilience4j.circuitbreaker.CircuitBreakerRegistry;
import java.lang.annotation.Retention;
import java.math.BigDecimal;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;
import org.springframework.dao.QueryTimeoutException;
import org.springframework.dao.TransientDataAccessException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.transaction.annotation.Isolation;
import reactor.core.publisher.Mono;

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

    // example: breaker
    @Retention(RUNTIME)
    @DecoratedBy(value = Breaker.Impl.class, kind = DecoratedBy.Kind.ESSENTIAL)
    public @interface Breaker {
        String value();

        record Impl(CircuitBreakerRegistry breakers) implements Decorator<Breaker> {
            @Override
            public Invoker decorate(Breaker annotation, DecoratedMethod method, Invoker next) {
                CircuitBreaker breaker = breakers.circuitBreaker(annotation.value());
                Outcome.Around guarded = (call, proceed) ->
                        breaker.executeCompletionStage(proceed::get).toCompletableFuture();
                return method.outcome().around(next, guarded);
            }
        }
    }
    // end

    static class Supplier {
        private final Source source;

        Supplier(Source source) {
            this.source = source;
        }

        // example: breaker-stack
        @Recovered("listPrice")
        @Retried(except = CallNotPermittedException.class)
        @Breaker("supplier")
        @TimeLimited("2s")
        public BigDecimal price(String article) {
            return source.rate(article);
        }
        // end

        private BigDecimal listPrice(String article) {
            return BigDecimal.ONE;
        }

        @Breaker("supplier")
        public Mono<BigDecimal> later(String article) {
            return Mono.fromCallable(() -> source.rate(article));
        }
    }

    @Test
    void openBreakerEndsTheRetriesAndTheFallbackAnswers() {
        CircuitBreakerRegistry breakers = CircuitBreakerRegistry.of(CircuitBreakerConfig.custom()
                .slidingWindowSize(2)
                .minimumNumberOfCalls(2)
                .build());
        app(Source.class, Supplier.class)
                .withBean(CircuitBreakerRegistry.class, () -> breakers)
                .run(context -> {
                    Supplier supplier = context.getBean(Supplier.class);
                    assertThat(supplier.price("tea")).isEqualTo(BigDecimal.ONE);
                    assertThat(supplier.price("tea")).isEqualTo(BigDecimal.ONE);
                    assertThatThrownBy(supplier.later("tea")::block).isInstanceOf(CallNotPermittedException.class);
                    assertThat(context.getBean(Source.class).asked).isEqualTo(2);
                });
    }
}
