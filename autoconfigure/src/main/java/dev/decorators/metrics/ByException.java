package dev.decorators.metrics;

import dev.decorators.DecoratedMethod;
import io.micrometer.core.instrument.Tags;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/**
 * A method's meters, one per value of the {@code exception} tag. That for success is made at once.
 *
 * @param <M> the meter
 */
final class ByException<M> {

    private static final String NONE = "none";

    private final Function<Tags, M> register;
    private final Tags tags;
    private final M success;
    private final Map<String, M> failures = new ConcurrentHashMap<>();

    ByException(DecoratedMethod method, Function<Tags, M> register) {
        this.register = register;
        this.tags = tagsOf(method);
        this.success = register.apply(tags.and("exception", NONE));
    }

    static Tags tagsOf(DecoratedMethod method) {
        return Tags.of(
                "class", method.type().getName(), "method", method.method().getName());
    }

    static String nameOf(@Nullable Throwable failure) {
        if (failure == null) {
            return NONE;
        }
        String name = failure.getClass().getSimpleName();
        return name.isEmpty() ? ClassUtils.getShortName(failure.getClass()) : name;
    }

    M meter(@Nullable Throwable failure) {
        if (failure == null) {
            return success;
        }
        M known = failures.get(nameOf(failure));
        return known != null
                ? known
                : failures.computeIfAbsent(nameOf(failure), name -> register.apply(tags.and("exception", name)));
    }
}
