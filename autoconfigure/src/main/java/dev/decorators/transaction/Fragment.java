package dev.decorators.transaction;

import static org.springframework.core.annotation.MergedAnnotations.SearchStrategy.TYPE_HIERARCHY;

import dev.decorators.Advice;
import dev.decorators.DecoratedBy;
import java.lang.reflect.Method;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.BridgeMethodResolver;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.ReflectionUtils;

/** The method of another bean, with decorators and advice of its own, that a repository hands a call to. */
record Fragment(Class<?> type, Method method) {

    /** {@code null} unless the class has the repository's method. */
    static @Nullable Fragment of(Class<?> type, Method ofRepository) {
        Method own = ReflectionUtils.findMethod(type, ofRepository.getName(), ofRepository.getParameterTypes());
        return own == null ? null : new Fragment(type, BridgeMethodResolver.findBridgedMethod(own));
    }

    boolean isTransacted() {
        return new Precedence(type, method).oursIsNearer();
    }

    /** A decorator on it that is only safe outside a transaction, as in {@code @Locked}, or {@code null}. */
    @Nullable
    String unsafeInTransaction() {
        return Stream.of(method, type)
                .flatMap(place -> MergedAnnotations.from(place, TYPE_HIERARCHY).stream(DecoratedBy.class))
                .filter(marker -> List.of(marker.synthesize().outside()).contains(Advice.Kind.TRANSACTION))
                .flatMap(marker -> Stream.ofNullable(marker.getMetaSource()))
                .map(decorator -> "@" + decorator.getType().getSimpleName())
                .findFirst()
                .orElse(null);
    }
}
