package dev.decorators.rendering;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.decorators.logging.Masked;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.data.domain.PageImpl;
import org.springframework.http.ResponseEntity;

/** Plants a secret at random depth in random graphs, and looks for it in all that can be written of the call. */
class PlantedSecretTest {

    private static final List<Lines> RENDERERS = List.of(
            Lines.DEFAULT,
            new Lines(Map.of("decorators.logged.max-length", 40)),
            new Lines(Map.of("decorators.logged.max-length", 5_000)),
            new Lines(Map.of("decorators.logged.max-length", 5_000, "decorators.logged.all-fields", true)));

    enum Way {
        MARK,
        NAME,
        FORM,
        ELSEWHERE
    }

    record Marked(@Masked Object note) {}

    record Named(Object clientSecret) {}

    record Setting(String name, Object value) {}

    record Both(Object one, Object other) {}

    static class Unsent {
        @JsonIgnore
        Object note;

        @Override
        public String toString() {
            return "<" + note + ">";
        }
    }

    static class Wrapper {
        Object content;
        Object unshown;

        @Override
        public String toString() {
            return "wrapping " + content;
        }
    }

    @ParameterizedTest
    @EnumSource
    void isNeverFound(Way way) {
        int masked = 0;
        for (int seed = 0; seed < 1_000; seed++) {
            Random random = new Random(seed);
            String secret = "Zq" + Long.toHexString(random.nextLong() | Long.MIN_VALUE);
            Object planted = bury(plant(way, secret, random), random);
            Object quoting = way == Way.ELSEWHERE ? bury("quoting " + secret + " here", random) : "tea";
            CallRenderer call = random.nextBoolean()
                    ? RENDERERS.get(seed % RENDERERS.size()).forCallWith(planted, quoting)
                    : RENDERERS.get(seed % RENDERERS.size()).forCallWith(quoting, planted);
            Exception failure = new IllegalStateException(String.valueOf(quoting), new Exception("in " + planted));
            failure.addSuppressed(new Exception("closing " + quoting + planted));
            StringWriter trace = new StringWriter();
            call.safeCopy(failure).printStackTrace(new PrintWriter(trace));

            String values = call.argument(0) + call.argument(1) + call.result(planted) + call.value(quoting);
            assertThat(values + call.failure(failure) + trace)
                    .as("seed %d", seed)
                    .doesNotContain("Zq");
            assertThat(call.isSecret(planted)).as("seed %d", seed).isTrue();
            masked += values.contains(Renderer.MASK) ? 1 : 0;
        }
        assertThat(masked).as("graphs that were shown as far as the secret").isGreaterThan(400);
    }

    private static Object plant(Way way, String secret, Random random) {
        Object held = random.nextBoolean() ? secret : List.of(new Both(secret, 1));
        Unsent unsent = new Unsent();
        unsent.note = held;
        List<Object> choices = switch (way) {
            case MARK -> List.of(new Marked(held), unsent);
            case NAME -> List.of(new Named(held), Map.of("X-API-KEY", held), new Setting("db.password", held));
            case FORM ->
                List.of(
                        "sent Bearer " + secret + " to it",
                        "eyJhbGciOiJIUzI1NiJ9." + secret + ".c2ln",
                        "https://ada:" + secret + "@example.org/",
                        "{\"token\": \"" + secret + "\"}",
                        "$2b$10$" + secret);
            case ELSEWHERE -> List.of(plant(Way.values()[random.nextInt(2)], secret, random));
        };
        return choices.get(random.nextInt(choices.size()));
    }

    private static Object bury(Object value, Random random) {
        Object outer = value;
        for (int depth = random.nextInt(7); depth > 0; depth--) {
            Object noise = random.nextBoolean() ? "x".repeat(random.nextInt(60)) : random.nextInt();
            List<Object> neighbours = new ArrayList<>(List.of(outer, noise, List.of(noise)));
            Collections.shuffle(neighbours, random);
            Wrapper wrapper = new Wrapper();
            wrapper.content = neighbours.get(0);
            wrapper.unshown = neighbours;
            List<Object> choices = List.of(
                    neighbours,
                    neighbours.toArray(),
                    wrapper,
                    new Both(noise, outer),
                    Map.of("item", outer),
                    Map.entry(noise, outer),
                    Optional.of(outer),
                    new AtomicReference<>(outer),
                    ResponseEntity.ok(outer),
                    new PageImpl<>(neighbours));
            outer = choices.get(random.nextInt(choices.size()));
        }
        return outer;
    }
}
