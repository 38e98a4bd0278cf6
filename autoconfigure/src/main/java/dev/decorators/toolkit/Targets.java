package dev.decorators.toolkit;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.TargetSource;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.support.AopUtils;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Finds a bean through any kind of reference to it: a proxy of either kind, a {@code @Lazy} injection, a scoped proxy,
 * a repository, or {@code this}.
 *
 * <pre>{@code
 * boolean same = Targets.behind(injected) == Targets.behind(call.target());
 * }</pre>
 *
 * <p>A reference is followed as a call through it would be: a lazy bean is created, and a scope must be active.
 */
public final class Targets {

    private Targets() {}

    /** The object that a call through the reference would reach now. A proxy with no target is its own. */
    public static Object behind(Object reference) {
        List<Object> layers = layersOf(reference);
        return layers.get(layers.size() - 1);
    }

    /** The reference, each proxy that it leads through, and last the object {@linkplain #behind behind} them. */
    public static List<Object> layersOf(Object reference) {
        List<Object> layers = new ArrayList<>();
        for (Object layer = reference; layer != null && !holds(layers, layer); layer = inside(layer)) {
            layers.add(layer);
        }
        return layers;
    }

    /** Whether the object is one of Spring's proxies or of a generated subclass, so that its methods may be advised. */
    public static boolean isGenerated(Object object) {
        return AopUtils.isAopProxy(object) || ClassUtils.getUserClass(object) != object.getClass();
    }

    private static boolean holds(List<Object> layers, Object layer) {
        return layers.stream().anyMatch(known -> known == layer);
    }

    private static @Nullable Object inside(Object layer) {
        // A mock of a proxy's class has no source.
        TargetSource source = layer instanceof Advised proxy ? proxy.getTargetSource() : null;
        try {
            Object target = source == null ? null : source.getTarget();
            if (source != null && target != null && !source.isStatic()) {
                source.releaseTarget(target);
            }
            return target;
        } catch (Exception failure) {
            ReflectionUtils.rethrowRuntimeException(failure);
            return null;
        }
    }
}
