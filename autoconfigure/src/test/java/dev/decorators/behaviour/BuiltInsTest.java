package dev.decorators.behaviour;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.decorators.cache.Memoized;
import dev.decorators.concurrency.Locked;
import dev.decorators.console.Colorize;
import dev.decorators.logging.Logged;
import dev.decorators.logging.Quietly;
import dev.decorators.logging.Traced;
import dev.decorators.metrics.Profiled;
import dev.decorators.metrics.Timed;
import dev.decorators.support.Database;
import dev.decorators.support.InEveryMode;
import dev.decorators.transaction.Transacted;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.JdbcTemplate;

/** Each built-in at work in every mode. Their details are tested beside them. */
class BuiltInsTest extends InEveryMode {

    interface Shop {
        String sell(String item) throws IOException;

        int price(String item);
    }

    static class Till implements Shop {
        private final JdbcTemplate jdbc;
        private int lookups;

        Till(JdbcTemplate jdbc) {
            this.jdbc = jdbc;
        }

        @Override
        @Colorize
        @Logged
        @Timed
        @Profiled
        @Locked
        @Transacted
        public String sell(String item) throws IOException {
            jdbc.update("insert into note values (?)", item);
            if (item.equals("moon")) {
                throw new IOException("not for sale");
            }
            return "SUCCESS: " + item;
        }

        @Override
        @Quietly
        @Memoized
        @Traced
        public int price(String item) {
            return 100 / item.length() + lookups++;
        }
    }

    @Test
    void stackOfBuiltInsWorks() {
        app(Database.class, Till.class, SimpleMeterRegistry.class)
                .withPropertyValues("spring.output.ansi.enabled=always", "decorators.misuse=fail")
                .run(context -> {
                    Shop shop = context.getBean(Shop.class);
                    assertThat(shop.sell("tea")).isEqualTo("\033[32mSUCCESS: tea\033[0m");
                    assertThatThrownBy(() -> shop.sell("moon")).isExactlyInstanceOf(IOException.class);
                    assertThat(List.of(shop.price("tea"), shop.price("tea"), shop.price("")))
                            .containsExactly(33, 33, 0);

                    assertThat(Database.notes(context)).containsExactly("tea");
                    assertThat(logs.of(Till.class))
                            .startsWith(
                                    "sell(item=\"tea\") -> \"SUCCESS: tea\"",
                                    "sell(item=\"moon\") threw IOException: not for sale",
                                    "#0 price(item=\"tea\")",
                                    "#0 price -> 33",
                                    "#1 price(item=\"\")");
                    MeterRegistry meters = context.getBean(MeterRegistry.class);
                    for (String meter : List.of("method.timed", "method.cpu")) {
                        assertThat(meters.get(meter)
                                        .tags(
                                                "class",
                                                Till.class.getName(),
                                                "method",
                                                "sell",
                                                "exception",
                                                "IOException")
                                        .timer()
                                        .count())
                                .isOne();
                    }
                });
    }
}
