package dev.decorators.docs;

import static java.lang.annotation.ElementType.METHOD;
import static java.lang.annotation.RetentionPolicy.RUNTIME;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.decorators.CannotDecorateException;
import dev.decorators.DecoratedBy;
import dev.decorators.DecoratedMethod;
import dev.decorators.Decorator;
import dev.decorators.Decorators;
import dev.decorators.Invoker;
import dev.decorators.Outcome;
import dev.decorators.logging.Logged;
import dev.decorators.support.WithApp;
import dev.decorators.test.TestDecorators;
import java.lang.annotation.Retention;
import java.lang.annotation.Target;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntSupplier;
import org.junit.jupiter.api.Test;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import reactor.core.publisher.Flux;

class WritingADecoratorTest extends WithApp {
    // example: pass
    @Retention(RUNTIME)
    @Target(METHOD)
    @DecoratedBy(Passed.Impl.class)
    public @interface Passed {
        final class Impl implements Decorator<Passed> {
            @Override
            public Invoker decorate(Passed annotation, DecoratedMethod method, Invoker next) {
                return call -> next.invoke(call);
            }
        }
    }
    // end

    @Retention(RUNTIME)
    @DecoratedBy(Doubled.Impl.class)
    public @interface Doubled {
        final class Impl implements Decorator<Doubled> {
            @Override
            // example: doubled
            public Invoker decorate(Doubled annotation, DecoratedMethod method, Invoker next) {
                return call -> 2 * (int) next.invoke(call);
            }
            // end
        }
    }

    // example: multiplied
    @Retention(RUNTIME)
    @Target(METHOD)
    @DecoratedBy(Multiplied.Impl.class)
    public @interface Multiplied {
        int value() default 2;

        final class Impl implements Decorator<Multiplied> {
            @Override
            public Invoker decorate(Multiplied annotation, DecoratedMethod method, Invoker next) {
                if (method.method().getReturnType() != int.class) {
                    throw new CannotDecorateException("the method returns no int", "Remove the annotation.");
                }
                int factor = annotation.value();
                return call -> factor * (int) next.invoke(call);
            }
        }
    }
    // end

    @Retention(RUNTIME)
    @DecoratedBy(Counted.Impl.class)
    public @interface Counted {
        final class Impl implements Decorator<Counted> {
            @Override
            // example: counted
            public Invoker decorate(Counted annotation, DecoratedMethod method, Invoker next) {
                Logger log = LoggerFactory.getLogger(method.type());
                AtomicLong calls = new AtomicLong();
                return call -> {
                    log.info("Call {} of {}", calls.incrementAndGet(), method.name());
                    return next.invoke(call);
                };
            }
            // end
        }
    }

    @Retention(RUNTIME)
    @DecoratedBy(Stamped.Impl.class)
    public @interface Stamped {
        // example: stamped
        record Impl(Clock clock) implements Decorator<Stamped> {
            @Override
            public Invoker decorate(Stamped annotation, DecoratedMethod method, Invoker next) {
                return call -> LocalTime.now(clock) + " " + next.invoke(call);
            }
        }
        // end
    }

    @Retention(RUNTIME)
    @DecoratedBy(Repeated.Impl.class)
    public @interface Repeated {
        int value();

        final class Impl implements Decorator<Repeated> {
            @Override
            // example: repeated
            public Invoker decorate(Repeated annotation, DecoratedMethod method, Invoker next) {
                if (method.outcome().kind().isReactive()) {
                    method.reportMisuse("makes several results, and only the last is subscribed to", "Use repeat().");
                }
                int times = annotation.value();
                return call -> {
                    for (int run = 1; run < times; run++) {
                        next.invoke(call);
                    }
                    return next.invoke(call);
                };
            }
            // end
        }
    }

    // example: debug
    @Retention(RUNTIME)
    @Target(METHOD)
    @DecoratedBy(value = NeverNull.Impl.class, kind = DecoratedBy.Kind.DEBUG)
    public @interface NeverNull {
        final class Impl implements Decorator<NeverNull> {
            @Override
            public Invoker decorate(NeverNull annotation, DecoratedMethod method, Invoker next) {
                String complaint = method.name() + " returned null";
                return call -> Objects.requireNonNull(next.invoke(call), complaint);
            }
        }
    }
    // end

    // example: guard
    @Retention(RUNTIME)
    @Target(METHOD)
    @DecoratedBy(value = OpeningHours.Impl.class, kind = DecoratedBy.Kind.GUARD)
    public @interface OpeningHours {
        int from();

        record Impl(Clock clock) implements Decorator<OpeningHours> {
            @Override
            public Invoker decorate(OpeningHours annotation, DecoratedMethod method, Invoker next) {
                int from = annotation.from();
                return method.outcome().guard(next, call -> {
                    if (LocalTime.now(clock).getHour() < from) {
                        throw new IllegalStateException("Closed");
                    }
                    return null;
                });
            }
        }
    }
    // end

    @Retention(RUNTIME)
    @DecoratedBy(Trimmed.Impl.class)
    public @interface Trimmed {
        final class Impl implements Decorator<Trimmed> {
            @Override
            // example: trimmed
            public Invoker decorate(Trimmed annotation, DecoratedMethod method, Invoker next) {
                return method.outcome().map(next, value -> value instanceof String text ? text.strip() : value);
            }
            // end
        }
    }

    @SuppressWarnings("serial")
    static class Throttled extends RuntimeException {
        Duration retryAfter() {
            return Duration.ofMillis(1);
        }
    }

    @Retention(RUNTIME)
    @DecoratedBy(Polite.Impl.class)
    public @interface Polite {
        final class Impl implements Decorator<Polite> {
            @Override
            // example: polite
            public Invoker decorate(Polite annotation, DecoratedMethod method, Invoker next) {
                Outcome.Retry asTold = attempt ->
                        attempt.number() < 3 && attempt.failure() instanceof Throttled told ? told.retryAfter() : null;
                return method.outcome().retry(next, asTold);
            }
            // end
        }
    }

    static class Cafe {
        private int stirs;
        private int attempts;

        @Passed
        @Counted
        @Multiplied(3)
        public int price() {
            return 2;
        }

        @Stamped
        public String greet() {
            return "hello";
        }

        @Repeated(3)
        public int stir() {
            return ++stirs;
        }

        @Polite
        public CompletableFuture<Integer> order() {
            return ++attempts < 3
                    ? CompletableFuture.failedFuture(new Throttled())
                    : CompletableFuture.completedFuture(attempts);
        }

        @NeverNull
        public String special() {
            return null;
        }

        @OpeningHours(from = 9)
        public void dine() {}

        @Trimmed
        public CompletableFuture<String> later() {
            return CompletableFuture.supplyAsync(() -> " tea ");
        }

        @Trimmed
        public Flux<String> stream() {
            return Flux.just(" tea", "cake ");
        }

        // example: on-key
        @OnKey('p')
        @Logged
        public String pause() {
            return "paused";
        }
        // end
    }

    private final ApplicationContextRunner cafe = app(Cafe.class, Keyboard.class)
            .withBean(Clock.class, () -> Clock.fixed(Instant.parse("2000-01-01T08:30:00Z"), ZoneOffset.UTC));

    @Test
    void decoratorsDoWhatThePageSays() {
        cafe.run(context -> {
            Cafe bean = context.getBean(Cafe.class);
            assertThat(List.of(bean.price(), bean.price())).containsExactly(6, 6);
            assertThat(logs.of(Cafe.class)).containsExactly("Call 1 of Cafe.price", "Call 2 of Cafe.price");
            assertThat(bean.greet()).isEqualTo("08:30 hello");
            assertThat(bean.stir()).isEqualTo(3);
            assertThat(bean.order().join()).isEqualTo(3);
            assertThatThrownBy(bean::special).hasMessage("Cafe.special returned null");
            assertThatThrownBy(bean::dine).hasMessage("Closed");
            assertThat(bean.later().join()).isEqualTo("tea");
            assertThat(bean.stream().toIterable()).containsExactly("tea", "cake");
        });
    }

    @Test
    void switchesRemoveTheDebugDecoratorAndLeaveTheGuard() {
        cafe.withPropertyValues("decorators.debug=false")
                .run(context ->
                        assertThat(context.getBean(Cafe.class).special()).isNull());
        cafe.withPropertyValues("decorators.enabled=false")
                .run(context ->
                        assertThatThrownBy(context.getBean(Cafe.class)::dine).hasMessage("Closed"));
    }

    @Test
    void keyCallsItsHandlerThroughItsDecorators() {
        cafe.run(context -> {
            assertThat(context.getBean(Keyboard.class).press('p')).isEqualTo("paused");
            assertThat(logs.of(Cafe.class)).containsExactly("pause() -> \"paused\"");
        });
    }

    @Test
    void wrongUseIsRefused() {
        assertThat(refusalOf(Multiplied.class, Map.of())).contains("because the method returns no int");
    }

    @Test
    void decoratorIsTestedInThreeLines() {
        // example: unit-test
        Decorators decorators = TestDecorators.create();
        IntSupplier answer = decorators.with(Doubled.class).wrap(IntSupplier.class, () -> 21);
        assertThat(answer.getAsInt()).isEqualTo(42);
        // end
    }
}
