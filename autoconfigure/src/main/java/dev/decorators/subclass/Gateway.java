package dev.decorators.subclass;

import static java.util.Objects.requireNonNull;

import dev.decorators.Invoker;
import dev.decorators.engine.DecoratedObject;
import dev.decorators.engine.Entrance;
import dev.decorators.engine.MethodChain;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.AopInvocationException;

/** What an instance of a subclass holds: its application's chains, and its own state. Generated code calls it. */
public final class Gateway extends Entrance {

    private final Entries entries;
    private final @Nullable Invoker[] linked;
    private final @Nullable Lookups lookups;

    Gateway(DecoratedObject object, ThreadLocal<@Nullable Pass> passes, Entries entries, @Nullable Lookups lookups) {
        super(object, passes);
        this.entries = entries;
        this.linked = entries.linked();
        this.lookups = lookups;
    }

    /** Where calls of a method go. Each override invokes the result itself, so that the JIT sees one class there. */
    public Invoker entry(int index) {
        Invoker entry = linked[index];
        return entry != null && !isWatched() ? entry : entries.entry(index, isWatched());
    }

    /** The body of a {@code @Lookup} method. */
    public @Nullable Object lookUp(SubclassCall call) {
        return requireNonNull(lookups)
                .find(entries.subclass().methods().get(call.index()).method(), call.values());
    }

    /** Passes on the result of a method whose type is primitive, or fails as a proxy would. */
    public static Object primitive(@Nullable Object result, String method) {
        if (result == null) {
            throw new AopInvocationException(
                    "A decorator returned null from " + method + ", whose result is primitive");
        }
        return result;
    }

    MethodChain chain(int index) {
        return entries.chain(index);
    }
}
