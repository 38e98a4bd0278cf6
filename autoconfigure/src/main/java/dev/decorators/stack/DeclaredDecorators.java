package dev.decorators.stack;

import static java.util.Objects.requireNonNull;

import dev.decorators.DecoratedBy;
import java.lang.annotation.Annotation;
import java.lang.annotation.Repeatable;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.AnnotationUtils;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.ReflectionUtils;

/** Reads the decorators written on one method or class, inside repeated and composed annotations too. */
public final class DeclaredDecorators {

    private final Map<Class<?>, Boolean> carriers = new ConcurrentHashMap<>();
    private final Map<Class<?>, Set<Class<? extends Annotation>>> mentions = new ConcurrentHashMap<>();

    /**
     * Whether the type, a supertype or one of their methods has a decorator. This is all that most classes cost, so it
     * does without streams, which are slow in a JVM that has just started.
     */
    public boolean anyAbove(@Nullable Class<?> type) {
        if (type == null) {
            return false;
        }
        for (Class<? extends Annotation> annotation : annotationsIn(type)) {
            if (carriesDecorator(annotation)) {
                return true;
            }
        }
        for (Class<?> implemented : type.getInterfaces()) {
            if (anyAbove(implemented)) {
                return true;
            }
        }
        return anyAbove(type.getSuperclass());
    }

    /** The types of all annotations, decorators or not, on what has been asked about so far. */
    public Set<Class<?>> seen() {
        return Set.copyOf(carriers.keySet());
    }

    /** The types of all annotations on the type and its own methods. */
    public Set<Class<? extends Annotation>> annotationsIn(Class<?> type) {
        return mentions.computeIfAbsent(type, DeclaredDecorators::collect);
    }

    /** The decorator annotations on the element, in the order written. */
    public List<Annotation> on(AnnotatedElement element) {
        List<Annotation> found = new ArrayList<>();
        for (Annotation written : element.getDeclaredAnnotations()) {
            if (!carriesDecorator(written.annotationType())) {
                continue;
            }
            for (Annotation single : unpack(written)) {
                MergedAnnotations.from(element, single).stream(DecoratedBy.class)
                        .sorted((one, other) -> Arrays.compare(path(one), path(other)))
                        .forEach(marker ->
                                found.add(requireNonNull(marker.getMetaSource()).synthesize()));
            }
        }
        return found;
    }

    private static Annotation[] unpack(Annotation written) {
        return repeatedIn(written.annotationType()) == written.annotationType()
                ? new Annotation[] {written}
                : (Annotation[]) requireNonNull(AnnotationUtils.getValue(written));
    }

    /** Spring lists meta-annotations by distance. This is their position at each level, which gives the written order. */
    private static int[] path(MergedAnnotation<?> annotation) {
        MergedAnnotation<?> parent = annotation.getMetaSource();
        if (parent == null) {
            return new int[0];
        }
        List<Class<?>> siblings = Arrays.stream(parent.getType().getDeclaredAnnotations())
                .<Class<?>>map(sibling -> repeatedIn(sibling.annotationType()))
                .toList();
        int[] above = path(parent);
        int[] path = Arrays.copyOf(above, above.length + 1);
        path[above.length] = siblings.indexOf(annotation.getType());
        return path;
    }

    private boolean carriesDecorator(Class<?> annotation) {
        return carriers.computeIfAbsent(annotation, type -> leadsToDecorator(type, new HashSet<>()));
    }

    private static boolean leadsToDecorator(Class<?> annotation, Set<Class<?>> visited) {
        if (annotation.getName().startsWith("java.") || !visited.add(annotation)) {
            return false;
        }
        for (Annotation meta : repeatedIn(annotation).getDeclaredAnnotations()) {
            if (meta instanceof DecoratedBy || leadsToDecorator(meta.annotationType(), visited)) {
                return true;
            }
        }
        return false;
    }

    /** The repeatable annotation that this one is the container of, else this one. */
    private static Class<?> repeatedIn(Class<?> annotation) {
        Method value = ReflectionUtils.findMethod(annotation, "value");
        Class<?> element = value == null ? null : value.getReturnType().getComponentType();
        if (element == null) {
            return annotation;
        }
        Repeatable repeatable = element.getAnnotation(Repeatable.class);
        return repeatable != null && repeatable.value() == annotation ? element : annotation;
    }

    private static Set<Class<? extends Annotation>> collect(Class<?> type) {
        if (type.getName().startsWith("java.")) {
            return Set.of();
        }
        Set<Class<? extends Annotation>> found = new HashSet<>();
        for (Annotation annotation : type.getDeclaredAnnotations()) {
            found.add(annotation.annotationType());
        }
        for (Method method : Hierarchy.declaredMethods(type)) {
            for (Annotation annotation : method.getDeclaredAnnotations()) {
                found.add(annotation.annotationType());
            }
        }
        return Set.copyOf(found);
    }
}
