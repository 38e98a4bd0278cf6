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
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.context.annotation.ImportCandidates;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.SingletonSupplier;

/**
 * The decorators that an application knows: those listed on the class path, and any other once it is met.
 *
 * <p>A built-in that came after the first release takes no name from the application. Where the name is in use, the
 * built-in stays out of sight, or if it is used too, goes by {@code built-in-<name>}.
 */
public final class Catalog {

    private static final Pattern VALID_NAME = Pattern.compile("[a-z0-9]+(-[a-z0-9]+)*");
    private static final String BUILT_IN = "built-in-";
    private static final Set<String> NEWCOMERS = Set.of(
            "dev.decorators.observation.Observed",
            "dev.decorators.resilience.Recovered",
            "dev.decorators.resilience.Retried",
            "dev.decorators.resilience.TimeLimited");

    private final Switches switches;
    private final Problems problems;
    private final SingletonSupplier<List<Class<? extends Annotation>>> listed;
    private final Supplier<Set<Class<? extends Annotation>>> onBeans;
    private final Map<Class<?>, DecoratorType> met = new ConcurrentHashMap<>();

    public Catalog(
            Switches switches, Problems problems, ConfigurableListableBeanFactory beans, DeclaredDecorators declared) {
        this.switches = switches;
        this.problems = problems;
        this.listed = SingletonSupplier.of(() -> listedOn(beans.getBeanClassLoader()));
        this.onBeans = new BeanDecorators(beans, declared)::find;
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
        DecoratorType known = met.get(annotation);
        if (known != null) {
            return known;
        }
        boolean yields = isNewcomer(annotation) && ownerOf(nameOf(annotation)).isPresent();
        String name = yields ? BUILT_IN + nameOf(annotation) : nameOf(annotation);
        return met.computeIfAbsent(annotation, unused -> describe(annotation, name, switches::stateOf));
    }

    /** Makes a decorator known ahead of its use, so that it keeps its name. Any other class is ignored. */
    public void meetUnlessBuiltIn(Class<?> type) {
        if (type.isAnnotationPresent(DecoratedBy.class) && !isNewcomer(type)) {
            typeOf(type.asSubclass(Annotation.class));
        }
    }

    /** The decorator of that name, in any of its relaxed spellings. */
    public Optional<DecoratorType> named(String name) {
        return all().stream().filter(type -> isSame(type.name(), name)).findFirst();
    }

    /** Like {@link #named}, but only for the names of listed ones, which are known before any bean is. */
    public Optional<DecoratorType> listedAs(String name) {
        for (Class<? extends Annotation> annotation : listed.obtain()) {
            if (isSame(nameOf(annotation), name)) {
                return Optional.of(typeOf(isNewcomer(annotation) ? ownerOf(name).orElse(annotation) : annotation));
            }
            if (isNewcomer(annotation) && isSame(BUILT_IN + nameOf(annotation), name)) {
                return Optional.of(typeOf(annotation));
            }
        }
        return Optional.empty();
    }

    public List<String> listedNames() {
        return listed.obtain().stream().map(Catalog::nameOf).distinct().toList();
    }

    /** Sorted by name. */
    public List<DecoratorType> all() {
        listed.obtain().stream().filter(annotation -> !isNewcomer(annotation)).forEach(this::typeOf);
        List<DecoratorType> known = List.copyOf(met.values());
        // Its switches may be meant for a decorator that is yet to be met, so they are not judged.
        Stream<DecoratorType> unused = listed.obtain().stream()
                .filter(annotation -> known.stream()
                        .noneMatch(type -> type.annotation() == annotation || isSame(type.name(), nameOf(annotation))))
                .map(annotation -> describe(annotation, nameOf(annotation), switches::peek));
        return Stream.concat(known.stream(), unused)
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
                        listed.obtain().stream()
                                .filter(other -> !isNewcomer(other) && isSame(nameOf(other), type.name())),
                        met.values().stream()
                                .filter(other -> isSame(other.name(), type.name()))
                                .map(DecoratorType::annotation))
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

    /** The application's own decorator of that name. Beans are searched, so the order of their creation is no matter. */
    private Optional<Class<? extends Annotation>> ownerOf(String name) {
        return Stream.of(
                        listed.obtain().stream(),
                        met.values().stream().<Class<? extends Annotation>>map(DecoratorType::annotation),
                        onBeans.get().stream())
                .flatMap(Function.identity())
                .filter(annotation -> !isNewcomer(annotation) && isSame(nameOf(annotation), name))
                .findFirst();
    }

    private static boolean isNewcomer(Class<?> annotation) {
        return NEWCOMERS.contains(annotation.getName());
    }

    private static boolean isSame(String name, String other) {
        return Spelling.uniform(name).equals(Spelling.uniform(other));
    }

    private static DecoratorType describe(
            Class<? extends Annotation> annotation,
            String name,
            BiFunction<String, DecoratedBy.Kind, Switches.State> stateOf) {
        DecoratedBy definition = annotation.getAnnotation(DecoratedBy.class);
        if (definition == null) {
            throw new IllegalArgumentException("@" + annotation.getName()
                    + " is not a decorator. Use an annotation that itself carries @DecoratedBy.");
        }
        Switches.State state =
                VALID_NAME.matcher(name).matches() ? stateOf.apply(name, definition.kind()) : Switches.State.ACTIVE;
        return new DecoratorType(annotation, definition.value(), name, definition.kind(), state);
    }

    private static String nameOf(Class<? extends Annotation> annotation) {
        DecoratedBy definition = annotation.getAnnotation(DecoratedBy.class);
        return definition == null || definition.name().isEmpty()
                ? Spelling.kebab(annotation.getSimpleName())
                : definition.name();
    }
}
