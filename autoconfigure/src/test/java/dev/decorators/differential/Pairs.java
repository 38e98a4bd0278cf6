package dev.decorators.differential;

import static java.util.stream.Collectors.joining;

import dev.decorators.stack.Catalog;
import dev.decorators.support.Jvm;
import dev.decorators.support.Mode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import org.aspectj.weaver.loadtime.Aj;

/**
 * Writes and compiles one bean for each built-in beside each of Spring's method annotations. Each has a transaction,
 * once Spring's and once ours, written last. One more has the built-in written below ours.
 */
final class Pairs {

    private static final String TRANSACTED = "@dev.decorators.transaction.Transacted";
    private static final String TRANSACTIONAL = "@org.springframework.transaction.annotation.Transactional";

    /** For the built-ins that have an attribute without a default, or one that would make the test wait. */
    private static final Map<String, String> ATTRIBUTES =
            Map.of("Recovered", "(\"fallback\")", "Retried", "(delay = \"1ms\")", "TimeLimited", "(\"1m\")");

    private static final String BEAN = """
            %s public static class %s implements PairwiseTest.%s {
                @org.springframework.beans.factory.annotation.Autowired PairwiseTest.Work work;
                %s
                public %s run(%s) { return %s; }
                %5$s fallback(%6$s) { return %s; }
            }
            """;

    /** Spring's annotations; {@code NAME} and {@code DELAY} stand for those of the pair. */
    enum Springs {
        Transactional(""),
        JakartaTransactional(""),
        Cacheable("@org.springframework.cache.annotation.Cacheable(\"NAME\")"),
        CachePut("@org.springframework.cache.annotation.CachePut(\"NAME\")"),
        CacheEvict("@org.springframework.cache.annotation.CacheEvict(\"NAME\")"),
        Async("@org.springframework.scheduling.annotation.Async"),
        Retryable("@org.springframework.resilience.annotation.Retryable(maxRetries = 1, delay = 0)"),
        Validated(""),
        ConcurrencyLimit("@org.springframework.resilience.annotation.ConcurrencyLimit(2)"),
        PostAuthorize("@org.springframework.security.access.prepost.PostAuthorize(\"hasRole('USER')\")"),
        PreAuthorize("@org.springframework.security.access.prepost.PreAuthorize(\"hasRole('USER')\")"),
        Secured("@org.springframework.security.access.annotation.Secured(\"ROLE_USER\")"),
        RolesAllowed("@jakarta.annotation.security.RolesAllowed(\"USER\")"),
        PreFilter("@org.springframework.security.access.prepost.PreFilter(\"true\")"),
        PostFilter("@org.springframework.security.access.prepost.PostFilter(\"true\")"),
        Scheduled("@org.springframework.scheduling.annotation.Scheduled(initialDelay = DELAY)"),
        EventListener("@org.springframework.context.event.EventListener(condition = \"args[0] == 'NAME'\")"),
        TransactionalEventListener(
                "@org.springframework.transaction.event.TransactionalEventListener(condition = \"args[0] == 'NAME'\")");

        private final String source;

        Springs(String source) {
            this.source = source;
        }

        private Shape shape() {
            return switch (this) {
                case Async -> Shape.Later;
                case Scheduled -> Shape.Job;
                case PreFilter, PostFilter -> Shape.Listing;
                default -> Shape.Now;
            };
        }
    }

    /** The interfaces of {@link PairwiseTest}, as source. */
    private enum Shape {
        Now("String", "String name", "%s"),
        Later("CompletableFuture<String>", "String name", "CompletableFuture.completedFuture(%s)"),
        Job("String", "", "%s"),
        Listing("List<String>", "List<String> names", "new ArrayList<>(List.of(%s))");

        private final String type;
        private final String parameters;
        private final String result;

        Shape(String type, String parameters, String result) {
            this.type = type;
            this.parameters = parameters;
            this.result = result;
        }
    }

    /** Whose transaction a pair has, and where it is written. */
    enum Form {
        InSprings,
        InOurs,
        BelowOurs
    }

    record Pair(Class<?> builtIn, Springs springs, Form form) {

        String name() {
            return builtIn.getSimpleName() + "And" + springs + form;
        }

        /** Never reached, and tells the pair's scheduled task from the others. */
        Duration delay() {
            return Duration.ofDays(1).plusSeconds(Integer.toUnsignedLong(name().hashCode()));
        }

        boolean has(String simpleName) {
            return builtIn.getSimpleName().equals(simpleName);
        }

        private String source() {
            String own = "@" + builtIn.getName() + ATTRIBUTES.getOrDefault(builtIn.getSimpleName(), "");
            boolean inOurs = form != Form.InSprings;
            String theirs =
                    springs == Springs.JakartaTransactional ? "@jakarta.transaction.Transactional" : TRANSACTIONAL;
            String transaction = inOurs ? TRANSACTED : theirs;
            if (!inOurs && springs == Springs.TransactionalEventListener) {
                transaction += "(propagation = org.springframework.transaction.annotation.Propagation.REQUIRES_NEW)";
            }
            Shape shape = springs.shape();
            return BEAN.formatted(
                    springs == Springs.Validated ? "@org.springframework.validation.annotation.Validated" : "",
                    name(),
                    shape,
                    springs.source.replace("NAME", name()).replace("DELAY", delay().toMillis() + "L")
                            + (own.equals(transaction)
                                    ? own
                                    : form == Form.BelowOurs ? transaction + own : own + transaction),
                    shape.type,
                    shape.parameters,
                    shape.result.formatted("work.run()"),
                    shape.result.formatted("\"fallback\""));
        }
    }

    private Pairs() {}

    static List<Pair> all() {
        List<Pair> pairs = new ArrayList<>();
        for (Class<?> builtIn : new LinkedHashSet<>(Catalog.listedOn(null))) {
            for (Springs springs : Springs.values()) {
                boolean transacted = builtIn.getSimpleName().equals("Transacted");
                if (springs != Springs.Transactional && springs != Springs.JakartaTransactional) {
                    pairs.add(new Pair(builtIn, springs, Form.InOurs));
                } else if (springs == Springs.Transactional && !transacted) {
                    pairs.add(new Pair(builtIn, springs, Form.BelowOurs));
                }
                if (springs == Springs.Transactional || !transacted) {
                    pairs.add(new Pair(builtIn, springs, Form.InSprings));
                }
            }
        }
        // Only text has a colour, and text cannot be filtered.
        pairs.removeIf(pair -> pair.has("Colorize") && pair.springs().shape() == Shape.Listing);
        return pairs;
    }

    static void compile(Path folder) throws IOException {
        Path source = Files.createDirectories(folder.resolve("pairs")).resolve("Beans.java");
        String head = "package pairs; import java.util.*; import java.util.concurrent.*; import "
                + PairwiseTest.class.getName() + "; public class Beans {\n";
        Files.writeString(source, all().stream().map(Pair::source).collect(joining("", head, "}")));
        Jvm.compile(source);
    }

    /** Loads the beans. It weaves them where the mode needs that and no agent does it. */
    static final class Loader extends URLClassLoader {

        private final Path folder;
        private final boolean weaving;

        Loader(Path folder, Mode mode) throws IOException {
            super(new URL[] {folder.toUri().toURL()}, Pairs.class.getClassLoader());
            this.folder = folder;
            this.weaving = mode == Mode.WEAVING
                    && ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
                            .noneMatch(option -> option.startsWith("-javaagent") && option.contains("aspectjweaver"));
        }

        Class<?> classOf(Pair pair) throws ClassNotFoundException {
            return loadClass("pairs.Beans$" + pair.name());
        }

        @Override
        protected Class<?> findClass(String name) throws ClassNotFoundException {
            Path file = folder.resolve(name.replace('.', '/') + ".class");
            if (!weaving || !name.startsWith("pairs.") || !Files.exists(file)) {
                return super.findClass(name);
            }
            try {
                byte[] plain = Files.readAllBytes(file);
                byte[] woven = new Aj().preProcess(name, plain, this, null);
                byte[] bytes = woven != null ? woven : plain;
                return defineClass(name, bytes, 0, bytes.length);
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        }
    }
}
