package dev.decorators.behaviour;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.decorators.Call;
import dev.decorators.DecoratedBy;
import dev.decorators.DecoratedMethod;
import dev.decorators.Decorator;
import dev.decorators.Invoker;
import dev.decorators.Outcome;
import dev.decorators.support.InEveryMode;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.slf4j.MDC;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.util.context.Context;

/** A user's decorator that sets a thread-local and a context entry round any kind of work. */
public class ScopeTest extends InEveryMode {

    @Retention(RetentionPolicy.RUNTIME)
    @DecoratedBy(Placing.class)
    public @interface Placed {
        String value();
    }

    public static class Placing implements Decorator<Placed> {

        final List<String> ends = new CopyOnWriteArrayList<>();

        @Override
        public Invoker decorate(Placed placed, DecoratedMethod method, Invoker next) {
            return method.outcome().scope(next, (call, context) -> scope(call, context.apply("place"), placed.value()));
        }

        private Outcome.Scope scope(Call call, @Nullable Object outer, String name) {
            String place = outer == null ? name : outer + "/" + name;
            return new Outcome.Scope() {
                @Override
                public AutoCloseable enter() {
                    if (call.arguments().contains("faulty")) {
                        throw new IllegalStateException("no scope");
                    }
                    String before = MDC.get("place");
                    MDC.put("place", place);
                    return before == null ? () -> MDC.remove("place") : () -> MDC.put("place", before);
                }

                @Override
                public Map<?, ?> context() {
                    return Map.of("place", place);
                }

                @Override
                public void end(@Nullable Object value, @Nullable Throwable failure) {
                    ends.add(
                            failure == null
                                    ? String.valueOf(value)
                                    : failure.getClass().getSimpleName());
                }
            };
        }
    }

    static class Work {
        @Placed("a")
        public String now(String mode, Supplier<String> work) {
            return work.get();
        }

        @Placed("a")
        public CompletableFuture<String> future(CompletableFuture<String> gate) {
            String place = here();
            return gate.thenApply(value -> place);
        }

        @Placed("a")
        public Mono<String> mono() {
            String atCall = here();
            return Mono.deferContextual(context -> Mono.just(atCall + " " + here() + " " + context.get("place")));
        }

        @Placed("a")
        public Flux<String> flux() {
            return Flux.range(1, 2).map(item -> here());
        }
    }

    private static String here() {
        return String.valueOf(MDC.get("place"));
    }

    @Test
    void workRunsInsideTheScopeAndItsSubscriberOutside() {
        app(Work.class, Placing.class).run(context -> {
            Work work = context.getBean(Work.class);
            assertThat(work.now("", ScopeTest::here)).isEqualTo("a");
            assertThat(work.now("faulty", ScopeTest::here)).isEqualTo("null");
            assertThatThrownBy(() -> work.now("", () -> "".substring(1))).isInstanceOf(IndexOutOfBoundsException.class);
            CompletableFuture<String> gate = new CompletableFuture<>();
            CompletableFuture<String> future = work.future(gate);
            assertThat(work.mono()
                            .map(seen -> seen + ", then " + here())
                            .contextWrite(Context.of("place", "top"))
                            .block())
                    .isEqualTo("top/a top/a top/a, then null");
            assertThat(work.flux().map(seen -> seen + here()).collectList().block())
                    .containsExactly("anull", "anull");
            assertThat(work.flux().blockFirst()).isEqualTo("a");
            gate.complete("");
            assertThat(future).isCompletedWithValue("a");
            assertThat(here()).isEqualTo("null");
            assertThat(context.getBean(Placing.class).ends)
                    .containsExactly(
                            "a",
                            "null",
                            "StringIndexOutOfBoundsException",
                            "top/a top/a top/a",
                            "Items[count=2]",
                            "CancellationException",
                            "a");
        });
    }
}
