package dev.decorators.stack;

import dev.decorators.DecoratedBy;
import dev.decorators.Decorator;
import dev.decorators.problem.Problem;
import dev.decorators.problem.Problems;
import dev.decorators.problem.Spelling;
import dev.decorators.settings.Switches;
import java.lang.annotation.Annotation;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.annotation.ImportCandidates;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.SingletonSupplier;

/** The decorators that an application knows: those listed on the class path, and any other once it is met. */
public final class Catalog {

    private static final Pattern VALID_NAME = Pattern.compile("[a-z0-9]+(-[a-z0-9]+)*");

    private final Switches switches;
    private final Problems problems;
    private final SingletonSupplier<List<Class<? extends Annotation>>> listed;
    private final Map<Class<?>, DecoratorType> met = new ConcurrentHashMap<>();

    public Catalog(Switches switches, Problems problems, @Nullable ClassLoader classLoader) {
        this.switches = switches;
        this.problems = problems;
        this.listed = SingletonSupplier.of(() -> listedOn(classLoader));
    }

    /** The annotations named in the files {@code META-INF/spring/dev.decorators.DecoratedBy.imports}. */
    public static List<Class<? extends Annotation>> listedOn(@Nullable ClassLoader classLoader) {
        return ImportCandidates.load(DecoratedBy.class, classLoader).getCandidates().stream()
                .filter(name -> ClassUtils.isPresent(name, classLoader))
                .<Class<? extends Annotation>>map(
                        name -> ClassUtils.resolveClassName(name, classLoader).asSubclass(Annotation.class))
                .toList();
    }

    /** The decorator that an annotation with {@link DecoratedBy} stands for. */
    public DecoratorType typeOf(Class<? extends Annotation> annotation) {
        return met.computeIfAbsent(annotation, unused -> describe(annotation));
    }

    /** The decorator of that name, in any of its relaxed spellings. */
    public Optional<DecoratorType> named(String name) {
        String wanted = Spelling.uniform(name);
        return all().stream()
                .filter(type -> Spelling.uniform(type.name()).equals(wanted))
                .findFirst();
    }

    /** Like {@link #named}, but only among the listed ones, which are known before any bean is. */
    public Optional<DecoratorType> listedAs(String name) {
        return named(name).filter(type -> listed.obtain().contains(type.annotation()));
    }

    public List<String> listedNames() {
        return listed.obtain().stream().map(Catalog::nameOf).toList();
    }

    /** Sorted by name. */
    public List<DecoratorType> all() {
        listed.obtain().forEach(this::typeOf);
        return met.values().stream()
                .sorted(Comparator.comparing(DecoratorType::name))
                .toList();
    }

    public List<String> names() {
        return all().stream().map(DecoratorType::name).toList();
    }

    /** Reports what is wrong with a decorator's own definition. After start-up, that throws. */
    public void verify(DecoratorType type) {
        String subject = type.annotation().getName();
        if (!VALID_NAME.matcher(type.name()).matches()) {
            problems.report(Problem.fatal(
                    subject,
                    "The name '" + type.name() + "' of @" + subject + " cannot be part of a property.",
                    "Give @DecoratedBy a name of lower-case letters, digits and dashes."));
        }
        List<String> namesakes = Stream.concat(
                        listed.obtain().stream(), met.values().stream().map(DecoratorType::annotation))
                .filter(other -> Spelling.uniform(nameOf(other)).equals(Spelling.uniform(type.name())))
                .map(other -> "@" + other.getName())
                .distinct()
                .sorted()
                .toList();
        if (namesakes.size() > 1) {
            problems.report(Problem.fatal(
                    type.name(),
                    String.join(" and ", namesakes) + " have the same name, '" + type.name()
                            + "', so switches and the endpoint cannot tell them apart.",
                    "Give one of them another with @DecoratedBy(name = \"...\")."));
        }
        Class<?> takes = ResolvableType.forClass(Decorator.class, type.implementation())
                .getGeneric()
                .toClass();
        if (!takes.isAssignableFrom(type.annotation())) {
            problems.report(Problem.fatal(
                    subject,
                    "@" + subject + " names " + type.implementation().getName() + ", which decorates @"
                            + takes.getName() + ".",
                    "Let it implement Decorator<" + type.annotation().getSimpleName() + ">."));
        }
    }

    private DecoratorType describe(Class<? extends Annotation> annotation) {
        DecoratedBy definition = annotation.getAnnotation(DecoratedBy.class);
        if (definition == null) {
            throw new IllegalArgumentException("@" + annotation.getName()
                    + " is not a decorator. Use an annotation that itself carries @DecoratedBy.");
        }
        String name = nameOf(annotation);
        Switches.State state =
                VALID_NAME.matcher(name).matches() ? switches.stateOf(name, definition.kind()) : Switches.State.ACTIVE;
        return new DecoratorType(annotation, definition.value(), name, definition.kind(), state);
    }

    private static String nameOf(Class<? extends Annotation> annotation) {
        DecoratedBy definition = annotation.getAnnotation(DecoratedBy.class);
        return definition == null || definition.name().isEmpty()
                ? Spelling.kebab(annotation.getSimpleName())
                : definition.name();
    }
}
