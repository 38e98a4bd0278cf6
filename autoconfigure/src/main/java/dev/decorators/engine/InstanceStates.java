package dev.decorators.engine;

import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.aop.framework.AopProxyUtils;

/** Gives all wrappers of one instance the same state, so that it has one lock however it is reached. Holds neither. */
final class InstanceStates {

    private final WeakIdentityMap<Reference<Map<Object, Object>>> states = new WeakIdentityMap<>();

    Map<Object, Object> of(Object target) {
        Object inner = AopProxyUtils.getSingletonTarget(target);
        if (inner != null) {
            return of(inner);
        }
        Map<Object, Object> fresh = new ConcurrentHashMap<>(4);
        Map<Object, Object> state = null;
        while (state == null) {
            state = states.merge(
                            target, new WeakReference<>(fresh), (old, offered) -> old.refersTo(null) ? offered : old)
                    .get();
        }
        return state;
    }
}
