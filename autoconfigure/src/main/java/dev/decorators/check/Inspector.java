package dev.decorators.check;

import dev.decorators.engine.DecoratedClass;
import dev.decorators.engine.MethodChain;
import dev.decorators.problem.Problem;
import dev.decorators.problem.Problems;
import dev.decorators.proxy.Reach;
import dev.decorators.proxy.Subclassing;
import dev.decorators.stack.Callbacks;
import dev.decorators.stack.MethodStack;
import dev.decorators.stack.Use;
import dev.decorators.weaving.Weaver;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Finds what keeps calls from reaching a class's decorators. */
public final class Inspector {

    private final boolean weaving;
    private final Problems problems;

    public Inspector(boolean weaving, Problems problems) {
        this.weaving = weaving;
        this.problems = problems;
    }

    /**
     * The problems of a class whose instances have the proxy that they need.
     *
     * @param interfaces those of the proxy; none if it is a subclass
     */
    public List<Problem> inspect(DecoratedClass decorated, List<Class<?>> interfaces) {
        List<Problem> found = new ArrayList<>();
        List<MethodChain> reachable = new ArrayList<>();
        for (MethodChain chain : decorated.installed()) {
            List<Problem> own = chain.isWoven() ? List.of() : inspect(chain.stack(), interfaces);
            found.addAll(own);
            if (own.isEmpty()) {
                reachable.add(chain);
            }
        }
        if (problems.wantsMisuse() && !reachable.isEmpty()) {
            Class<?> type = reachable.get(0).stack().type();
            if (interfaces.isEmpty() && Reach.needsProxy(decorated, interfaces)) {
                Subclassing.finalMethods(type).stream()
                        .filter(method -> decorated.find(method) == null)
                        .forEach(method -> found.add(seesEmptyFields(type, method)));
            }
            found.addAll(new SelfCalls(type, decorated, reachable).problems());
        }
        return found;
    }

    /** The problems of a bean that should have had a proxy and has none. */
    public List<Problem> unproxied(DecoratedClass decorated, String beanName) {
        return decorated.installed().stream()
                .filter(chain -> !chain.isWoven())
                .flatMap(chain -> forEachUse(
                        chain.stack(),
                        use -> true,
                        "the bean '" + beanName + "' was not proxied: it was created too early, as a dependency of a"
                                + " BeanPostProcessor or BeanFactoryPostProcessor is, or was handed to Spring ready-made",
                        "Inject it into the post-processor with @Lazy or an ObjectProvider, or pass a ready-made object"
                                + " through Decorators.wrap.")
                        .stream())
                .toList();
    }

    private List<Problem> inspect(MethodStack stack, List<Class<?>> interfaces) {
        if (weaving && Weaver.canWeave(stack.method())) {
            List<Problem> unwoven = forEachUse(
                    stack,
                    use -> stack.method().equals(use.place())
                            || stack.method().getDeclaringClass().equals(use.place()),
                    "its class was not woven",
                    "Check that no aop.xml excludes "
                            + stack.method().getDeclaringClass().getName() + ", or that the build weaves it.");
            if (!unwoven.isEmpty()) {
                return unwoven;
            }
        }
        Reach.Obstacle obstacle = Reach.obstacle(stack, interfaces);
        if (obstacle != null) {
            // Nobody can call a method that an interface proxy lacks, so a class's decorators miss nothing there.
            boolean uncallable = !interfaces.isEmpty();
            return forEachUse(
                    stack,
                    use -> !uncallable || use.source() == Use.Source.METHOD,
                    obstacle.reason(),
                    obstacle.action());
        }
        return Callbacks.isCalledPastProxy(stack.declarations())
                ? forEachUse(
                        stack,
                        use -> true,
                        "Spring calls that method on the bean itself, past its proxy",
                        "Move the work to another bean or to a listener for ApplicationReadyEvent, or set"
                                + " decorators.mode=weaving.")
                : List.of();
    }

    private static List<Problem> forEachUse(MethodStack stack, Predicate<Use> concerned, String reason, String action) {
        return stack.installed().stream()
                .filter(concerned)
                .map(use -> stack.cannotRun(use, reason, action))
                .toList();
    }

    private static Problem seesEmptyFields(Class<?> type, Method method) {
        String name = MethodStack.nameOf(type, method.getName());
        return Problem.misuse(
                name,
                name + " is final and its class is proxied for its decorators, so it would run on the proxy and see"
                        + " empty fields.",
                "Remove final (in Kotlin, add open), or set decorators.mode=weaving.");
    }
}
