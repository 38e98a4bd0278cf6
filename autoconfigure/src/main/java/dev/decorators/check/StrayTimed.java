package dev.decorators.check;

import dev.decorators.problem.Problem;
import dev.decorators.stack.DeclaredDecorators;
import dev.decorators.stack.Hierarchy;
import dev.decorators.stack.MethodStack;
import java.lang.reflect.AnnotatedElement;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.util.ClassUtils;

/** Finds Micrometer's {@code @Timed}, which an IDE imports as readily as ours, where nothing acts on it. */
public final class StrayTimed {

    private static final String TIMED = "io.micrometer.core.annotation.Timed";
    private static final String ASPECT = "io.micrometer.core.aop.TimedAspect";

    /** Boot times Spring Data repositories and Jersey resources without the aspect. */
    private static final Set<String> HANDLED =
            Set.of("org.springframework.data.repository.Repository", "jakarta.ws.rs.Path");

    private final ConfigurableListableBeanFactory beans;
    private final DeclaredDecorators declared;

    public StrayTimed(ConfigurableListableBeanFactory beans, DeclaredDecorators declared) {
        this.beans = beans;
        this.declared = declared;
    }

    /** Whether any class that has been looked at has the annotation at all. */
    public static boolean isAmong(DeclaredDecorators declared) {
        for (Class<?> annotation : declared.seen()) {
            if (isTimed(annotation.getName())) {
                return true;
            }
        }
        return false;
    }

    /** Ask when the decorators of these classes have been looked for. */
    public List<Problem> problems(Collection<Class<?>> beanClasses) {
        return isAmong(declared)
                ? beanClasses.stream().flatMap(type -> problems(type).stream()).toList()
                : List.of();
    }

    private List<Problem> problems(Class<?> beanClass) {
        Hierarchy hierarchy = new Hierarchy(beanClass);
        if (hierarchy.types().stream().noneMatch(type -> mentions(type, StrayTimed::isTimed)) || isHandled(hierarchy)) {
            return List.of();
        }
        Stream<String> onClass =
                hierarchy.types().stream().filter(StrayTimed::hasTimed).map(Class::getSimpleName);
        Stream<String> onMethods = hierarchy.methods().stream()
                .filter(declarations -> declarations.stream().anyMatch(StrayTimed::hasTimed))
                .map(declarations ->
                        MethodStack.nameOf(hierarchy.type(), declarations.get(0).getName()));
        return Stream.concat(onClass, onMethods)
                .map(name -> Problem.misuse(
                        name,
                        name + " has Micrometer's @Timed (" + TIMED
                                + "), which does nothing without a TimedAspect bean.",
                        "Import dev.decorators.metrics.Timed instead, or set"
                                + " management.observations.annotations.enabled=true."))
                .toList();
    }

    private boolean isHandled(Hierarchy hierarchy) {
        Class<?> aspect = ClassUtils.resolveClassName(ASPECT, beans.getBeanClassLoader());
        return beans.getBeanNamesForType(aspect, true, false).length > 0
                || hierarchy.types().stream()
                        .anyMatch(type -> HANDLED.contains(type.getName()) || mentions(type, HANDLED::contains));
    }

    private boolean mentions(Class<?> type, Predicate<String> annotationName) {
        return declared.annotationsIn(type).stream().map(Class::getName).anyMatch(annotationName);
    }

    private static boolean hasTimed(AnnotatedElement element) {
        return Arrays.stream(element.getDeclaredAnnotations())
                .anyMatch(each -> isTimed(each.annotationType().getName()));
    }

    private static boolean isTimed(String annotationName) {
        return annotationName.equals(TIMED) || annotationName.equals(TIMED + "Set");
    }
}
