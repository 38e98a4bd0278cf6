package dev.decorators.docs;

import static java.lang.annotation.RetentionPolicy.RUNTIME;
import static org.assertj.core.api.Assertions.assertThat;

import dev.decorators.Decorators;
import dev.decorators.cache.Memoized;
import dev.decorators.docs.WritingADecoratorTest.Multiplied;
import dev.decorators.logging.Logged;
import dev.decorators.logging.Traced;
import dev.decorators.metrics.Timed;
import dev.decorators.support.WithApp;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.lang.annotation.Retention;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class ComingFromPythonTest extends WithApp {
    static class Maths {
        // example: stacking
        @Logged
        @Multiplied
        public int two() {
            return 2;
        }
        // end

        // example: arguments
        @Multiplied(3)
        public int three() {
            return 3;
        }
        // end

        // example: singleton
        @Memoized
        public Pattern grammar() {
            return Pattern.compile("[a-z]+");
        }
        // end

        // example: traced
        @Traced
        public int square(int n) {
            return n * n;
        }
        // end
    }

    // example: composed
    @Retention(RUNTIME)
    @Logged("audit")
    @Timed
    public @interface Audited {}
    // end

    static class Ledger {
        @Audited
        public void book() {}
    }

    @Test
    void idiomsCarryOver() {
        app(Maths.class).run(context -> {
            Maths maths = context.getBean(Maths.class);
            assertThat(List.of(maths.two(), maths.three(), maths.square(3))).containsExactly(4, 9, 9);
            assertThat(maths.grammar()).isSameAs(maths.grammar());
            assertThat(logs.of(Maths.class)).containsExactly("two() -> 4", "#0 square(n=3)", "#0 square -> 9");
        });
    }

    @Test
    void debugOffRemovesTheTrace() {
        app(Maths.class).withPropertyValues("decorators.debug=false").run(context -> {
            context.getBean(Maths.class).square(3);
            assertThat(logs.of(Maths.class)).isEmpty();
        });
    }

    @Test
    void classDecoratorCoversEachMethodAndTheNearerOneWins() {
        app(Rates.class).run(context -> {
            context.getBean(Rates.class).buy();
            context.getBean(Rates.class).sell();
            assertThat(logs.of(Rates.class)).containsExactly("buy() -> 101", "sell() -> ...");
        });
    }

    @Test
    void composedAnnotationAppliesItsParts() {
        app(Ledger.class, SimpleMeterRegistry.class).run(context -> {
            context.getBean(Ledger.class).book();
            assertThat(logs.of(Ledger.class)).containsExactly("[audit] book() -> void");
            assertThat(context.getBean(MeterRegistry.class)
                            .get("method.timed")
                            .timer()
                            .count())
                    .isOne();
        });
    }

    @Test
    void lambdaIsWrappedByHand() {
        app().run(context -> {
            Decorators decorators = context.getBean(Decorators.class);
            // example: by-hand
            IntUnaryOperator square = n -> n * n;
            square = decorators
                    .with(Logged.class)
                    .with(Multiplied.class, Map.of("value", 3))
                    .wrap(IntUnaryOperator.class, square);
            // end

            assertThat(square.applyAsInt(2)).isEqualTo(12);
            assertThat(logs.of(IntUnaryOperator.class)).containsExactly("applyAsInt(arg0=2) -> 12");
        });
    }
}
