package dev.decorators.weaving;

import dev.decorators.engine.DecoratedClass;
import dev.decorators.engine.DecoratedObject;
import dev.decorators.engine.Engine;
import dev.decorators.engine.MethodChain;
import dev.decorators.engine.WeakIdentityMap;
import dev.decorators.stack.Use;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Tells woven code which application an object belongs to. Woven code belongs to the JVM and is handed nothing but
 * the object, so this is the library's one piece of static state. An application's entries go when it closes.
 */
public final class WovenObjects implements AutoCloseable {

    private static final WeakIdentityMap<Member> MEMBERS = new WeakIdentityMap<>();

    private final Engine engine;

    public WovenObjects(Engine engine) {
        this.engine = engine;
    }

    /**
     * Turns on the object's woven decorators, if it has any.
     *
     * @param callbacks the methods that Spring is about to call by name, such as a {@code @Bean}'s init method
     */
    public void admit(Object target, DecoratedClass decorated, Set<String> callbacks) {
        if (decorated.installed().stream().anyMatch(MethodChain::isWoven)) {
            MEMBERS.putIfAbsent(target, new Member(this, engine.instanceOf(decorated))).callbacks =
                    callbacks.isEmpty() ? null : callbacks;
        }
    }

    static @Nullable Member memberOf(Object target) {
        return MEMBERS.get(target);
    }

    @Override
    public void close() {
        MEMBERS.removeValues(member -> member.owner == this);
    }

    static final class Member {

        private final WovenObjects owner;
        private final DecoratedObject object;
        private volatile @Nullable Set<String> callbacks;

        /** Spares most objects a look at the thread's pass. Only the thread that sets it has to see it. */
        boolean reentered;

        Member(WovenObjects owner, DecoratedObject object) {
            this.owner = owner;
            this.object = object;
        }

        DecoratedObject object() {
            return object;
        }

        /** A class's decorators leave Spring's callbacks alone. One written on the callback itself is meant to run. */
        boolean isCallback(MethodChain chain) {
            Set<String> names = callbacks;
            return names != null
                    && names.contains(chain.stack().method().getName())
                    && chain.stack().uses().stream().noneMatch(use -> use.source() == Use.Source.METHOD);
        }
    }
}
