package dev.decorators.rendering;

import static org.assertj.core.api.Assertions.assertThat;

import dev.decorators.logging.Masked;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.time.LocalDate;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The renderer's promises: no secret, one line, bounded, harmless. */
class RendererTest {

    private static final String SECRET = "hunter2";

    record Card(Object holder, @Masked Object number) {}

    record Pair(Object left, Object right) {
        @Override
        public String toString() {
            return left + "&" + right;
        }
    }

    static class Account {
        final Object accessToken;
        Object next;

        Account(Object accessToken, Object next) {
            this.accessToken = accessToken;
            this.next = next;
        }

        @Override
        public String toString() {
            return accessToken + " " + next;
        }
    }

    static class Box {
        Object content;

        @Override
        public String toString() {
            return "Box of " + content;
        }
    }

    static class Hostile {
        private final int mood;

        Hostile(int mood) {
            this.mood = mood;
        }

        @Override
        public String toString() {
            return switch (mood) {
                case 0 -> throw new AssertionError(SECRET);
                case 1 -> toString() + "!";
                case 2 -> null;
                default -> "\r\n\033[31m".repeat(1_000);
            };
        }
    }

    @Test
    void holdsItsPromisesForArbitraryValues() {
        List<Integer> limits = List.of(1, 7, 60, 200, 20_000);
        List<Lines> renderers = limits.stream()
                .map(limit -> new Lines(Map.of("decorators.logged.max-length", limit)))
                .toList();
        for (int seed = 0; seed < 2_000; seed++) {
            int limit = limits.get(seed % limits.size());
            String text = renderers
                    .get(seed % limits.size())
                    .forCallWith(arbitrary(new Random(seed), 6, new ArrayList<>()), null)
                    .argument(0);
            assertThat(text).as("seed %d", seed).doesNotContain(SECRET).hasSizeLessThanOrEqualTo(limit + 3);
            assertThat(text.codePoints().boxed())
                    .as("seed %d", seed)
                    .noneMatch(point -> Character.isISOControl(point)
                            || point == 0x2028
                            || point == 0x2029
                            || Character.getType(point) == Character.SURROGATE);
        }
    }

    private static Object arbitrary(Random random, int depth, List<Object> ancestors) {
        Supplier<Object> child = () -> arbitrary(random, depth - 1, ancestors);
        return switch (random.nextInt(depth == 0 ? 6 : 16)) {
            case 0 -> null;
            case 1 ->
                random.ints(random.nextInt(20), 0, random.nextBoolean() ? 0xa0 : 0x10000)
                        .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
                        .toString();
            case 2 -> (char) random.nextInt(0x30);
            case 3 -> random.nextInt(8) == 0 ? new Hostile(random.nextInt(4)) : random.nextDouble();
            case 4 -> ancestors.isEmpty() ? Thread.State.NEW : ancestors.get(random.nextInt(ancestors.size()));
            case 5 -> URI.create("https://ada:" + SECRET + "@example.org/?a=1&api_key=" + SECRET);
            case 6 -> new Card(child.get(), List.of(SECRET));
            case 7 -> new Pair(child.get(), child.get());
            case 8 -> new Account(SECRET, child.get());
            case 9 -> new Object[] {child.get(), child.get()};
            case 10 -> Optional.ofNullable(child.get());
            case 11 -> new AtomicReference<>(child.get());
            case 12 -> CompletableFuture.failedFuture(new IllegalStateException(new Account(SECRET, null).toString()));
            case 13 -> {
                Box box = new Box();
                ancestors.add(box);
                box.content = child.get();
                yield box;
            }
            case 14 -> {
                Map<Object, Object> map = new IdentityHashMap<>();
                ancestors.add(map);
                map.put(child.get(), child.get());
                map.put(random.nextBoolean() ? "X-API_Key" : List.of("TOKEN"), SECRET);
                yield map;
            }
            default -> {
                List<Object> list = new ArrayList<>();
                ancestors.add(list);
                IntStream.range(0, random.nextInt(4)).forEach(index -> list.add(child.get()));
                yield Collections.unmodifiableList(list);
            }
        };
    }

    @Test
    void showsOrdinaryValuesPlainly() {
        assertThat(Lines.of(new Pair(5, "EUR"))).isEqualTo("5&EUR");
        assertThat(Lines.of(new Pair(1, new Card("Ada", 4111)))).isEqualTo("1&Card[holder=Ada, number=***]");
        assertThat(Lines.of(new TreeMap<>(Map.of("Pass-Word", "x", "a", new int[] {1}))))
                .isEqualTo("{\"Pass-Word\"=***, \"a\"=[1]}");
        assertThat(Lines.of(List.of(LocalDate.of(2020, 1, 2), Optional.of(BigDecimal.TEN), "é😀")))
                .isEqualTo("[2020-01-02, Optional[10], \"é😀\"]");
    }

    @Test
    void costsNoMoreForEndlessValue() {
        AtomicInteger reads = new AtomicInteger();
        Box box = new Box();
        box.content = new AbstractList<Integer>() {
            @Override
            public Integer get(int index) {
                return reads.incrementAndGet();
            }

            @Override
            public int size() {
                return Integer.MAX_VALUE;
            }
        };
        assertThat(Lines.of(box)).isEqualTo("Box");
        assertThat(Lines.of(box.content)).startsWith("[").endsWith("...");
        assertThat(reads.get()).isLessThan(400);
        assertThat(Lines.of(BigInteger.ONE.shiftLeft(50_000_000))).isEqualTo("<huge BigInteger>");
    }

    @Test
    void consumesNothing() throws IOException {
        Stream<Integer> stream = Stream.of(1);
        Iterator<Integer> iterator = List.of(1).iterator();
        InputStream input = new ByteArrayInputStream(new byte[] {1});
        Iterable<Integer> once = () -> iterator;
        assertThat(Lines.of(List.of(stream, iterator, input, once))).endsWith(", ByteArrayInputStream, Iterable]");
        assertThat(Lines.of(new Draining(iterator))).isEqualTo("Draining");
        assertThat(List.of(stream.count(), iterator.next(), input.read())).containsExactly(1L, 1, 1);
    }

    record Draining(Iterator<?> rest) {
        @Override
        public String toString() {
            return "next is " + rest.next();
        }
    }

    @Test
    void readsOnlyTheStartOfHugeText() {
        AtomicInteger reads = new AtomicInteger();
        CharSequence endless = new CharSequence() {
            @Override
            public int length() {
                return Integer.MAX_VALUE;
            }

            @Override
            public char charAt(int index) {
                reads.incrementAndGet();
                return 'a';
            }

            @Override
            public CharSequence subSequence(int start, int end) {
                reads.addAndGet(end - start);
                return "a".repeat(end - start);
            }
        };
        assertThat(Lines.DEFAULT.forCallWith(null, null).text(endless)).isEqualTo("a".repeat(200) + "...");
        assertThat(reads.get()).isLessThan(2_000);
    }

    /** At this length, a search that is not linear would not end within the build. */
    @Test
    void hostileTextIsSearchedToItsEnd() {
        Lines lines = new Lines(Map.of("decorators.logged.max-length", 1_000_000));
        for (String unit : List.of(
                "eyJ-",
                "a://b:",
                "4111 ",
                "token",
                "\\",
                "<a ",
                "key=",
                "name=",
                "name:'",
                "bearer ",
                "basic ",
                "$6$ ",
                "-----BEGIN ",
                "pin=true,",
                " ",
                "=",
                "a=\\",
                "{SHA",
                "pin='',",
                "AKIA ",
                "pin: ",
                "a->",
                "pin=a://b:",
                "bearer%20",
                "\t a:")) {
            String text = unit.repeat(200_000 / unit.length()) + "\n?password=" + SECRET;
            assertThat(lines.forCallWith(null, null).text(text)).as(unit).doesNotContain(SECRET);
        }
    }

    @Test
    void arbitraryTextNeverFailsTheSearch() {
        List<String> scraps =
                List.of(("password|=|:|\"|'|\\|[|]|{|}|<|>|</|//|@| |,|&|%3D|Bearer |Basic |eyJabcdefghij|.|4111"
                                + "|-|--|name|value|key|\n|$2a$|-----BEGIN |PRIVATE KEY|rejected value [|é|\ud83d|=>")
                        .split("\\|"));
        Random random = new Random(1);
        for (int round = 0; round < 20_000; round++) {
            StringBuilder text = new StringBuilder();
            random.ints(random.nextInt(12), 0, scraps.size()).forEach(index -> text.append(scraps.get(index)));
            assertThat(Lines.of(text.toString())).startsWith("\"").doesNotContain("\n");
        }
    }

    @Test
    void secretThatStraddlesTheCutShowsNoHalf() {
        for (int padding = 150; padding < 205; padding++) {
            String start = "x".repeat(padding) + " ";
            assertThat(Lines.of(start + "4111 1111 1111 1111")).doesNotContain("4");
            assertThat(Lines.of(start + "eyJ" + "h".repeat(5_000) + ".a.b")).doesNotContain("ey");
            assertThat(Lines.of(start + "ftp://ada:" + "Q".repeat(5_000) + "@host"))
                    .doesNotContain("Q");
            assertThat(Lines.DEFAULT
                            .forCallWith(start + SECRET, new Card("", SECRET))
                            .argument(0))
                    .doesNotContain("h");
        }
    }
}
