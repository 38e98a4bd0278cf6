package dev.decorators.transaction;

import static org.springframework.core.annotation.MergedAnnotations.SearchStrategy.TYPE_HIERARCHY;

import java.lang.reflect.Method;
import java.util.List;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.ReflectionUtils;

/**
 * Where {@code @Transacted} and {@code @Transactional} stand, seen from one method. Spring lets the nearest declaration
 * replace all others: first the method and what it overrides, then the class that declares it and its supertypes.
 */
final class Precedence {

    private static final String OURS = Transacted.class.getName();
    private static final List<String> SPRINGS = List.of(
            "org.springframework.transaction.annotation.Transactional",
            "jakarta.transaction.Transactional",
            "jakarta.ejb.TransactionAttribute");

    private static final int ON_CLASS = 1 << 16;
    private static final int NOWHERE = Integer.MAX_VALUE;

    private final Class<?> type;
    private final Method method;
    private final MergedAnnotations onMethod;
    private final MergedAnnotations onOwner;

    Precedence(Class<?> type, Method method) {
        this.type = type;
        this.method = method;
        this.onMethod = MergedAnnotations.from(method, TYPE_HIERARCHY);
        this.onOwner = MergedAnnotations.from(method.getDeclaringClass(), TYPE_HIERARCHY);
    }

    boolean oursIsNearer() {
        int ours = distanceOf(OURS);
        return ours != NOWHERE && ours < distanceOfSprings();
    }

    boolean springsIsNearer() {
        return distanceOfSprings() < distanceOf(OURS);
    }

    boolean hasSprings() {
        return distanceOfSprings() != NOWHERE;
    }

    /** Whether {@code @Transacted} reaches the method from a class that only inherits it. */
    boolean isInherited() {
        return !onMethod.isPresent(OURS)
                && MergedAnnotations.from(type, TYPE_HIERARCHY).get(OURS).getSource() instanceof Class<?> annotated
                && !annotated.isAssignableFrom(method.getDeclaringClass())
                && !(annotated.isInterface() && !type.isInterface() && declares(annotated));
    }

    /** The uses of {@code @Transacted} in the nearest place that has any, leaving out classes that only inherit. */
    List<Transacted> nearest() {
        int nearest = places().get(OURS).getAggregateIndex();
        return places().stream(Transacted.class)
                .filter(annotation -> annotation.getAggregateIndex() == nearest)
                .map(MergedAnnotation::synthesize)
                .toList();
    }

    /** Whether a use is written in a place that Spring ranks lower than the stack does: a superclass, below an interface. */
    boolean isOutranked(Transacted annotation) {
        return !nearest().contains(annotation)
                && places().stream(Transacted.class)
                        .anyMatch(other -> other.synthesize().equals(annotation));
    }

    private MergedAnnotations places() {
        return onMethod.isPresent(OURS) ? onMethod : onOwner;
    }

    private boolean declares(Class<?> implemented) {
        return ReflectionUtils.findMethod(implemented, method.getName(), method.getParameterTypes()) != null;
    }

    private int distanceOfSprings() {
        return SPRINGS.stream().mapToInt(this::distanceOf).min().orElse(NOWHERE);
    }

    private int distanceOf(String annotation) {
        if (onMethod.isPresent(annotation)) {
            return onMethod.get(annotation).getAggregateIndex();
        }
        return onOwner.isPresent(annotation)
                ? ON_CLASS + onOwner.get(annotation).getAggregateIndex()
                : NOWHERE;
    }
}
