package dev.decorators.behaviour;

import static org.assertj.core.api.Assertions.assertThat;

import dev.decorators.logging.Logged;
import dev.decorators.support.InEveryMode;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArgumentsTest extends InEveryMode {

    static class Signatures {
        @Logged
        public long none() {
            return Long.MAX_VALUE;
        }

        @Logged
        public int many(String... words) {
            return words.length;
        }

        @Logged
        public String two(char letter, String nothing) {
            return letter + nothing;
        }

        @Logged
        public double three(byte small, float half, boolean add) {
            return add ? small + half : 0;
        }

        @Logged
        public long four(short a, int b, long c, int... rest) {
            return a + b + c + rest[0];
        }

        @Logged
        public int six(int a, int b, int c, int d, int e, int f) {
            return a + b + c + d + e + f;
        }
    }

    @Test
    void everyNumberAndTypeOfArgumentArrivesOnce() {
        app(Signatures.class).run(context -> {
            Signatures bean = context.getBean(Signatures.class);
            assertThat(List.of(
                            bean.none(),
                            bean.many("a", "b"),
                            bean.two('x', null),
                            bean.three((byte) 1, 0.5f, true),
                            bean.four((short) 1, 2, 3, 4),
                            bean.six(1, 2, 3, 4, 5, 6)))
                    .containsExactly(Long.MAX_VALUE, 2, "xnull", 1.5, 10L, 21);
            assertThat(logs.of(Signatures.class))
                    .containsExactly(
                            "none() -> 9223372036854775807",
                            "many(words=[\"a\", \"b\"]) -> 2",
                            "two(letter=x, nothing=null) -> \"xnull\"",
                            "three(small=1, half=0.5, add=true) -> 1.5",
                            "four(a=1, b=2, c=3, rest=[4]) -> 10",
                            "six(a=1, b=2, c=3, d=4, e=5, f=6) -> 21");
        });
    }
}
