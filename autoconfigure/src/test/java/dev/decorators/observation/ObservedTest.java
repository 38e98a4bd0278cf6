package dev.decorators.observation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.decorators.resilience.Retried;
import dev.decorators.support.WithApp;
import dev.decorators.test.TestDecorators;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationHandler;
import io.micrometer.observation.ObservationRegistry;
import io.micrometer.observation.annotation.ObservationKeyValue;
import io.opentelemetry.api.trace.StatusCode;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Bean;
import org.springframework.core.task.support.ContextPropagatingTaskDecorator;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Hooks;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Schedulers;

class ObservedTest extends WithApp {

    private final Spans spans = new Spans();
    private final Kitchen kitchen = TestDecorators.create(spans.registry()).wrap(new Kitchen());

    public static class Kitchen {
        @Observed(contextualName = "blocking")
        public void blocking(Runnable work) {
            work.run();
        }

        @Observed(contextualName = "leaf")
        public String leaf() {
            return "leaf";
        }

        @Observed(contextualName = "mono")
        public Mono<String> mono(Supplier<Mono<String>> body) {
            return body.get();
        }

        @Observed(contextualName = "inner")
        public Mono<String> inner() {
            return Mono.just("inner");
        }

        @Observed(contextualName = "flux")
        public Flux<String> flux(Flux<String> items) {
            return items;
        }

        @Observed(contextualName = "future")
        public CompletableFuture<String> future(Supplier<CompletableFuture<String>> body) {
            return body.get();
        }

        @Retried(delay = "0")
        @Observed(contextualName = "attempt")
        public Flux<String> attempts(Flux<String> items) {
            return items;
        }
    }

    private void inside(String name, Runnable work) {
        Observation.createNotStarted(name, spans.registry()).observe(work);
    }

    @AfterEach
    void nothingIsLeftOnTheThread() {
        assertThat(spans.registry().getCurrentObservation()).isNull();
        assertThat(io.opentelemetry.api.trace.Span.current().getSpanContext().isValid())
                .isFalse();
    }

    @Test
    void blockingMethodIsTheParentOfWorkOnAnotherThread() {
        ContextPropagatingTaskDecorator propagating = new ContextPropagatingTaskDecorator();
        inside(
                "request",
                () -> kitchen.blocking(() -> CompletableFuture.runAsync(propagating.decorate(kitchen::leaf))
                        .join()));
        assertThat(spans.tree(3)).containsExactly("blocking > leaf", "request > blocking", "root > request");
    }

    @Test
    void monoIsTheParentOfWhatItStartsOnAnyThreadAndNotOfWhatFollows() {
        inside(
                "request",
                () -> kitchen.mono(() -> {
                            kitchen.leaf();
                            return Mono.delay(Duration.ofMillis(20)).flatMap(tick -> kitchen.inner());
                        })
                        .subscribeOn(Schedulers.boundedElastic())
                        .then(kitchen.flux(Flux.just("a")).next())
                        .block());
        assertThat(spans.tree(5))
                .containsExactlyInAnyOrder(
                        "mono > leaf", "mono > inner", "request > mono", "request > flux", "root > request");
        assertThat(spans.ended())
                .filteredOn(span -> span.getName().equals("mono"))
                .singleElement()
                .matches(span -> span.getEndEpochNanos() - span.getStartEpochNanos() >= 20_000_000);
    }

    @Test
    void withAutomaticPropagationBlockingCallsInOperatorsAreChildrenToo() {
        Hooks.enableAutomaticContextPropagation();
        try {
            inside(
                    "request",
                    () -> kitchen.mono(() -> Mono.delay(Duration.ofMillis(1)).map(tick -> kitchen.leaf()))
                            .flatMap(value -> kitchen.inner())
                            .block());
            assertThat(spans.tree(4))
                    .containsExactlyInAnyOrder("mono > leaf", "request > mono", "request > inner", "root > request");
        } finally {
            Hooks.disableAutomaticContextPropagation();
        }
    }

    @Test
    void withAutomaticPropagationResultsThatAreThereAtOnceLeaveNoSpanBehind() {
        Hooks.enableAutomaticContextPropagation();
        try {
            AtomicInteger runs = new AtomicInteger();
            Flux<String> flaky =
                    Flux.just("a", "b").doOnNext(item -> "".substring(runs.getAndIncrement() == 0 ? 1 : 0));
            for (Mono<?> work : List.of(
                    kitchen.mono(kitchen::inner),
                    kitchen.flux(kitchen.flux(Flux.just("a", "b"))).last(),
                    kitchen.attempts(flaky).last())) {
                inside("request", () -> {
                    Object span = io.opentelemetry.api.trace.Span.current();
                    work.map(value -> kitchen.leaf()).block();
                    assertThat(io.opentelemetry.api.trace.Span.current()).isSameAs(span);
                });
                nothingIsLeftOnTheThread();
            }
            assertThat(spans.tree(12))
                    .filteredOn(pair -> pair.endsWith("leaf") || pair.endsWith("attempt"))
                    .hasSize(5)
                    .containsOnly("request > leaf", "request > attempt");
            assertThat(logs.warnings()).singleElement().asString().contains("is retried");
        } finally {
            Hooks.disableAutomaticContextPropagation();
        }
    }

    @Test
    void signalFromInsideAnotherSpanLeavesNoSpanBehind() {
        kitchen.mono(() -> Mono.create(sink -> kitchen.blocking(() -> sink.success("a"))))
                .block();
        nothingIsLeftOnTheThread();
        kitchen.flux(Flux.create(sink -> {
                    kitchen.blocking(() -> sink.next("a").next("b"));
                    kitchen.leaf();
                    sink.complete();
                }))
                .blockLast();
        assertThat(spans.tree(5))
                .containsExactlyInAnyOrder(
                        "mono > blocking", "root > mono", "flux > blocking", "flux > leaf", "root > flux");
    }

    @Test
    void parentIsNotTheSpanOfWhoeverWakesTheSubscriber() {
        Sinks.Empty<Void> sink = Sinks.empty();
        inside("request", () -> sink.asMono().then(kitchen.inner()).subscribe());
        inside("stranger", sink::tryEmitEmpty);
        assertThat(spans.tree(3)).containsExactlyInAnyOrder("root > request", "request > inner", "root > stranger");
    }

    @Test
    void eachSubscriptionIsOneSpanThatEndsWithIt() {
        Flux<String> failing = kitchen.flux(Flux.just("a").concatWith(Mono.error(new IOException())));
        assertThat(spans.ended()).isEmpty();
        failing.retry(1).onErrorComplete().blockLast();
        assertThat(spans.ended()).hasSize(2).allMatch(span -> span.getStatus().getStatusCode() == StatusCode.ERROR);
        Disposable endless = kitchen.flux(Flux.never()).subscribe();
        assertThat(spans.ended()).hasSize(2);
        endless.dispose();
        assertThat(spans.ended()).hasSize(3);
    }

    @Test
    void futureEndsOnTheThreadThatCompletesIt() {
        CompletableFuture<String> result = new CompletableFuture<>();
        kitchen.future(() -> {
            kitchen.leaf();
            return result;
        });
        assertThat(spans.ended()).hasSize(1);
        result.completeAsync(() -> "done");
        assertThat(spans.tree(2)).containsExactly("future > leaf", "root > future");
    }

    @Test
    void spanOfAFutureEndsBeforeItsCallerGoesOnOrWhenThatGivesUp() {
        CompletableFuture<String> result = new CompletableFuture<>();
        CompletableFuture<Integer> endedByThen =
                kitchen.future(() -> result).thenApply(value -> spans.ended().size());
        result.complete("done");
        assertThat(endedByThen).isCompletedWithValue(1);

        CompletableFuture<String> pending = new CompletableFuture<>();
        kitchen.future(() -> pending).cancel(true);
        assertThat(pending).isCancelled();
        kitchen.future(CompletableFuture::new).complete("by the caller");
        assertThat(spans.ended()).hasSize(3);
    }

    @Test
    void handlerThatFailsToOpenAScopeLeavesNoSpanBehind() {
        spans.registry().observationConfig().observationHandler(new ObservationHandler<>() {
            @Override
            public boolean supportsContext(Observation.Context context) {
                return true;
            }

            @Override
            public void onScopeOpened(Observation.Context context) {
                throw new IllegalStateException();
            }
        });
        assertThat(kitchen.leaf()).isEqualTo("leaf");
        assertThat(spans.tree(1)).containsExactly("root > leaf");
    }

    @Test
    void handlerThatFailsBreaksNoCall() {
        spans.registry().observationConfig().observationFilter(context -> {
            throw new IllegalStateException();
        });
        assertThat(kitchen.leaf()).isEqualTo("leaf");
        assertThat(kitchen.inner().block()).isEqualTo("inner");
        assertThat(logs.warnings()).isNotEmpty();
    }

    public static class Login {
        @Observed
        public void signIn(@ObservationKeyValue("user") String user, @ObservationKeyValue("given") String password) {}
    }

    @Test
    void secretArgumentReachesNoSpan() {
        TestDecorators.create(spans.registry()).wrap(new Login()).signIn("ada", "hunter2");
        assertThat(spans.ended().get(0).getAttributes().toString())
                .contains("user=ada")
                .doesNotContain("hunter2", "given");
        assertThat(logs.warnings()).singleElement().asString().contains("Login.signIn", "given", "secret");
    }

    public static class Safe {
        @Observed
        public void open(String password) {
            Integer.parseInt(password);
        }
    }

    @Test
    void handlersFaultIsLoggedWithoutTheCallsSecrets() {
        spans.registry().observationConfig().observationFilter(context -> {
            throw new IllegalStateException("cannot classify", context.getError());
        });
        Safe safe = TestDecorators.create(spans.registry()).wrap(new Safe());
        assertThatThrownBy(() -> safe.open("hunter2")).hasMessageContaining("hunter2");
        assertThat(logs.stackTraces())
                .singleElement()
                .asString()
                .contains("cannot classify", "For input string")
                .doesNotContain("hunter2");
    }

    @Test
    void withoutRegistryWarnsOnce() {
        app(Kitchen.class)
                .run(context ->
                        assertThat(context.getBean(Kitchen.class).leaf()).isEqualTo("leaf"));
        assertThat(logs.warnings()).singleElement().asString().contains("ObservationRegistry", "Actuator");
    }

    static class CallingEarly {
        @Bean
        ObservationRegistry registry(Kitchen kitchen, Spans spans) {
            kitchen.leaf();
            return spans.registry();
        }
    }

    @Test
    void callBeforeTheRegistryIsReadyRunsUnobserved() {
        app(Kitchen.class, CallingEarly.class)
                .withBean(Spans.class, () -> spans)
                .run(context -> context.getBean(Kitchen.class).leaf());
        assertThat(spans.tree(1)).containsExactly("root > leaf");
    }

    @Test
    void keyWithoutValueIsRefusedWithItsCure() {
        assertThat(refusalOf(Observed.class, Map.of("lowCardinalityKeyValues", "lonely"), spans.registry()))
                .contains("lonely", "after each key");
    }

    @Test
    void predicateOrFilterThatCallsAnObservedMethodDoesNotLoop() {
        AtomicInteger asked = new AtomicInteger();
        Supplier<String> leaf = () -> asked.incrementAndGet() < 10 ? kitchen.leaf() : "loop";
        spans.registry()
                .observationConfig()
                .observationPredicate((name, context) -> leaf.get() != null)
                .observationFilter(context -> context.put("tenant", leaf.get()));
        kitchen.blocking(() -> {});
        assertThat(asked).hasValue(2);
        assertThat(spans.tree(1)).containsExactly("root > blocking");
    }
}
