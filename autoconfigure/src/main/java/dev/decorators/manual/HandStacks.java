package dev.decorators.manual;

import dev.decorators.engine.DecoratedClass;
import dev.decorators.engine.Engine;
import dev.decorators.stack.Callbacks;
import dev.decorators.stack.Hierarchy;
import dev.decorators.stack.MethodStack;
import dev.decorators.stack.Use;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.springframework.util.ClassUtils;

/** Shares chains among equal stacks round objects of one class, for as long as a wrapper or a stack needs them. */
final class HandStacks {

    private final Engine engine;
    private final Map<Key, Reference<DecoratedClass>> byKey = new WeakHashMap<>();

    /** Keeps each key alive exactly as long as its chains. */
    private final Map<DecoratedClass, Key> keys = new WeakHashMap<>();

    HandStacks(Engine engine) {
        this.engine = engine;
    }

    synchronized DecoratedClass classOf(List<Use> uses, Class<?> type, Class<?> targetClass) {
        Key key = new Key(uses, type, targetClass);
        Reference<DecoratedClass> known = byKey.get(key);
        DecoratedClass decorated = known == null ? null : known.get();
        if (decorated == null) {
            decorated = engine.classOf(stacksOf(key));
            byKey.remove(key);
            byKey.put(key, new WeakReference<>(decorated));
            keys.put(decorated, key);
        }
        return decorated;
    }

    private static List<MethodStack> stacksOf(Key key) {
        Hierarchy hierarchy = new Hierarchy(key.targetClass);
        boolean lambda = ClassUtils.isLambdaClass(key.targetClass);
        return hierarchy.methods().stream()
                .filter(declarations -> declarations.stream()
                        .anyMatch(method -> method.getDeclaringClass().isAssignableFrom(key.type)))
                .filter(declarations -> {
                    Method method = declarations.get(0);
                    return Hierarchy.isInheritable(method, method.getDeclaringClass())
                            && !Callbacks.isOfObject(method)
                            && !(lambda && method.isDefault());
                })
                .map(declarations -> new MethodStack(hierarchy.type(), declarations, key.uses))
                .toList();
    }

    private record Key(List<Use> uses, Class<?> type, Class<?> targetClass) {}
}
