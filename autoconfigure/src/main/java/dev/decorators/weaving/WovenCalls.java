package dev.decorators.weaving;

import static java.util.Objects.requireNonNull;

import dev.decorators.engine.DecoratedClass;
import dev.decorators.engine.DecoratedObject;
import dev.decorators.engine.MethodChain;
import dev.decorators.engine.Section;
import dev.decorators.outcome.Coroutines;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import org.aspectj.lang.JoinPoint;
import org.aspectj.lang.reflect.MethodSignature;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/**
 * What the aspect calls.
 *
 * <p>AspectJ can run a method's body again with the same arguments, but not with others. For that, the method is
 * called anew with a {@link Pass} on the thread, which the aspect takes and then steps aside.
 */
public final class WovenCalls {

    private static final ThreadLocal<@Nullable Pass> PASS = new ThreadLocal<>();

    private WovenCalls() {}

    /** The call that this execution is to become, or {@code null} if the body should just run. */
    public static @Nullable Entry enter(Object target, JoinPoint.StaticPart place) {
        WovenObjects.Member member = WovenObjects.memberOf(target);
        if (member == null) {
            return null;
        }
        MethodChain chain = member.object().decoratedClass().enter(place, WovenCalls::chainAt);
        if (chain == null || member.isCallback(chain)) {
            return null;
        }
        boolean guarded = chain.isGuarded();
        Pass pass = member.reentered ? PASS.get() : null;
        if (pass != null && pass.chain == chain && pass.target == target) {
            PASS.set(null);
            if (pass.toBody) {
                return null;
            }
            guarded = false;
        }
        return new Entry(member.object(), chain, guarded ? Section.GUARDS : Section.REST);
    }

    /** Calls a woven method whose guards a proxy has run already. */
    public static @Nullable Object callPastGuards(MethodChain chain, Object target, @Nullable Object[] values)
            throws Throwable {
        return call(new Pass(chain, target, false), values);
    }

    static @Nullable Object callBody(MethodChain chain, Object target, @Nullable Object[] values) throws Throwable {
        return call(new Pass(chain, target, true), values);
    }

    /** A {@code suspend} function is called when its publisher is subscribed to, which may be on another thread. */
    private static @Nullable Object call(Pass pass, @Nullable Object[] values) throws Throwable {
        if (!pass.chain.isSuspending()) {
            return callNow(pass, values);
        }
        int last = values.length - 1;
        return new Coroutines(pass.chain.stack().method()).toPublisher(requireNonNull(values[last]), continuation -> {
            Object[] continued = values.clone();
            continued[last] = continuation;
            return callNow(pass, continued);
        });
    }

    private static @Nullable Object callNow(Pass pass, @Nullable Object[] values) throws Throwable {
        Method method = pass.chain.stack().method();
        ReflectionUtils.makeAccessible(method);
        WovenObjects.Member member = WovenObjects.memberOf(pass.target);
        if (member != null) {
            member.reentered = true;
        }
        PASS.set(pass);
        try {
            return method.invoke(pass.target, values);
        } catch (InvocationTargetException failure) {
            throw failure.getTargetException();
        } finally {
            PASS.set(null);
        }
    }

    /** An overridden method, reached by {@code super}, is inside the chain already. */
    private static @Nullable MethodChain chainAt(DecoratedClass decorated, JoinPoint.StaticPart place) {
        Method method = ((MethodSignature) place.getSignature()).getMethod();
        MethodChain chain = decorated.find(method);
        return chain != null && chain.isWoven() && chain.stack().method().equals(method) ? chain : null;
    }

    private record Pass(MethodChain chain, Object target, boolean toBody) {}

    /** The original body of a woven method, with the arguments that it was called with. */
    public interface Body {
        @Nullable
        Object run();
    }

    /** An execution that is to go through a chain, from the given section on. */
    public record Entry(DecoratedObject object, MethodChain chain, Section section) {

        /** Runs the chain. Checked exceptions pass as they are, though advice cannot declare them. */
        @SuppressWarnings("unchecked")
        public <E extends Throwable> @Nullable Object run(Object target, @Nullable Object[] values, Body body)
                throws E {
            try {
                return chain.isSuspending()
                        ? runSuspending(target, values, body)
                        : new WovenCall(object, chain, section, target, values, body).start();
            } catch (Throwable failure) {
                throw (E) failure;
            }
        }

        private @Nullable Object runSuspending(Object target, @Nullable Object[] values, Body body) throws Throwable {
            Object continuation = requireNonNull(values[values.length - 1]);
            Method method = chain.stack().method();
            if (Resumptions.isResuming(method, continuation)) {
                return body.run();
            }
            Object result = new WovenCall(object, chain, section, target, values, null).start();
            return new Coroutines(method).fromPublisher(result, continuation);
        }
    }
}
