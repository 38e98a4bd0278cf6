package dev.decorators.advice;

import dev.decorators.Advice;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One piece of other advice on a bean.
 *
 * @param applies whether it acts on a method, given as its implementation and what that overrides
 * @param fixedOrder its order, if somebody chose that on purpose
 */
public record Neighbour(
        Advice advice,
        Predicate<List<Method>> applies,
        @Nullable Integer fixedOrder) {

    Neighbour(Advice.Kind kind, Predicate<List<Method>> applies, @Nullable Integer fixedOrder) {
        this(new Advice(kind.name().toLowerCase(Locale.ROOT), kind), applies, fixedOrder);
    }
}
