package dev.decorators.check;

import dev.decorators.Advice;
import dev.decorators.SelfCall;
import dev.decorators.check.Scope.Time;
import dev.decorators.engine.MethodChain;
import dev.decorators.engine.Site;
import dev.decorators.problem.Problem;
import dev.decorators.stack.Libraries;
import dev.decorators.stack.MethodStack;
import dev.decorators.stack.RulePlace;
import dev.decorators.stack.Use;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A call on {@code this} that passes a method's decorators by.
 *
 * @param caller nothing if it is a constructor
 * @param author the class whose code makes the call
 * @param scope what is known on entering the callee
 * @param bySuper whether it is written as {@code super.method()}
 */
record Skip(@Nullable Caller caller, Class<?> author, MethodChain callee, Scope scope, boolean bySuper) {

    private static final Logger LOG = LoggerFactory.getLogger(Skip.class);

    /** The problem, unless nothing is lost or the user could do nothing about it. */
    Optional<Problem> problem(Reach reach) {
        String skipped = callee.build().sites().stream()
                .filter(site -> concernsUser(site.use()) && isMissed(site))
                .map(site -> site.use().type().label())
                .distinct()
                .collect(Collectors.joining(", "));
        if (skipped.isEmpty()) {
            return Optional.empty();
        }
        MethodStack stack = callee.stack();
        Problem problem = stack.misuse(
                who() + " calls " + stack.label() + (bySuper ? " on super" : " on this")
                        + (scope.time() == Time.ON_ANOTHER_THREAD ? " from another thread" : "")
                        + ", so that call skips "
                        + skipped + ".",
                action(reach));
        return Optional.of(
                caller == null || isLibrary(author)
                        ? problem
                        : problem.concerning(stack.type(), caller.method().getName()));
    }

    /** What a class or a rule puts on inherited code is beside the point there, unless it is a guard. */
    private boolean concernsUser(Use use) {
        if (use.type().isGuard()) {
            return true;
        }
        boolean pickedOut = use.source() == Use.Source.METHOD
                || (use.place() instanceof RulePlace rule && rule.aim() == RulePlace.Aim.METHOD);
        return isLibrary(callee.stack().method().getDeclaringClass())
                ? pickedOut && !isLibrary(author)
                : pickedOut || use.type().isVital() || !isLibrary(author);
    }

    /** A wide rule's decorator that is content to run once per call from outside, as a log is, misses nothing. */
    private boolean isMissed(Site site) {
        Caller itself = new Caller(site.method(), List.of(site.annotation()), List::of);
        boolean content = RulePlace.isIncidental(site.use(), RulePlace.Aim.CLASS)
                && isMadeUpFor(site, new Asked(itself, site.method(), Scope.ofConstructor()));
        return !content && (caller == null || !isMadeUpFor(site, new Asked(caller, site.method(), scope)));
    }

    private static boolean isMadeUpFor(Site site, SelfCall call) {
        try {
            return site.isMadeUpFor(call);
        } catch (RuntimeException failure) {
            LOG.warn("{} failed to judge a self-call, which so counts as skipping it", site.describe(), failure);
            return false;
        }
    }

    private String who() {
        Class<?> type = callee.stack().type();
        if (isLibrary(author)) {
            return author.getSimpleName();
        }
        return caller == null
                ? "The constructor of " + type.getSimpleName()
                : MethodStack.labelOf(type, caller.method());
    }

    private String action(Reach reach) {
        if (scope.time() == Time.WHILE_CONSTRUCTING) {
            return "Make the call once the bean is ready, from another bean.";
        }
        if (bySuper && reach.isDirect(callee)) {
            return "Call it on this.";
        }
        List<String> cures;
        if (isLibrary(author)) {
            cures = List.of("move the work and its decorators to another bean");
        } else if (callee.stack().type().isInterface()) {
            cures = List.of("give the calling method those decorators too", "move it to another bean");
        } else {
            cures = List.of("move the method to another bean", "call it through an injected @Lazy self");
        }
        return Reach.either(bySuper ? List.of() : reach.cures(callee.stack()), cures);
    }

    private boolean isLibrary(Class<?> type) {
        return Libraries.supplies(type, callee.stack().type());
    }

    /** What a method that is called from outside runs under. Its advice is looked for only if a decorator asks. */
    record Caller(Method method, List<Annotation> decorators, Supplier<List<Advice>> advice) {}

    private record Asked(Caller from, Method callee, Scope scope) implements SelfCall {

        @Override
        public Method caller() {
            return from.method();
        }

        @Override
        public List<Annotation> decorators() {
            return from.decorators();
        }

        @Override
        public List<Advice> advice() {
            return from.advice().get();
        }

        @Override
        public boolean isOnAnotherThread() {
            return scope.time() == Time.ON_ANOTHER_THREAD;
        }

        @Override
        public int originOf(int argument) {
            return scope.originOf(callee, argument);
        }
    }
}
