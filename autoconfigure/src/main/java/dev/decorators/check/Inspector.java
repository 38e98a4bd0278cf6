package dev.decorators.check;

import dev.decorators.engine.DecoratedClass;
import dev.decorators.engine.MethodChain;
import dev.decorators.engine.Obstacle;
import dev.decorators.problem.Problem;
import dev.decorators.problem.Problems;
import dev.decorators.proxy.ProxyReach;
import dev.decorators.stack.Callbacks;
import dev.decorators.stack.MethodStack;
import dev.decorators.stack.Subclassing;
import dev.decorators.stack.Use;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Finds what keeps calls from reaching a class's decorators. */
public final class Inspector {

    private final Problems problems;

    public Inspector(Problems problems) {
        this.problems = problems;
    }

    /** The problems of objects that have the proxy that they need. */
    public List<Problem> inspect(Reach reach) {
        DecoratedClass decorated = reach.decorated();
        List<Problem> found = new ArrayList<>(reach.arrangement().problems());
        List<MethodChain> reachable = new ArrayList<>();
        for (MethodChain chain : decorated.installed()) {
            List<Problem> own = reach.isDirect(chain) ? List.of() : inspect(chain.stack(), reach);
            found.addAll(own);
            if (own.isEmpty()) {
                reachable.add(chain);
            }
        }
        if (problems.wantsMisuse() && !reachable.isEmpty()) {
            Class<?> type = reachable.get(0).stack().type();
            if (reach.interfaces().isEmpty() && reach.needsProxy()) {
                Subclassing.finalMethods(type).stream()
                        .filter(method -> decorated.find(method) == null)
                        .forEach(method -> found.add(seesEmptyFields(
                                type, method, reach.cures(reachable.get(0).stack()))));
            }
            found.addAll(new SelfCalls(type, reach, reachable).problems());
        }
        return found;
    }

    /** The problems of a bean that should have had a proxy and has none. */
    public List<Problem> unproxied(Reach reach, String beanName) {
        return reach.decorated().installed().stream()
                .filter(chain -> !reach.isDirect(chain))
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

    private List<Problem> inspect(MethodStack stack, Reach reach) {
        List<Problem> missed = new ArrayList<>();
        for (Use use : stack.installed()) {
            Obstacle obstacle = reach.way().missed(stack, use);
            if (obstacle != null) {
                missed.add(stack.cannotRun(use, obstacle.reason(), obstacle.cure() + "."));
            }
        }
        if (!missed.isEmpty()) {
            return missed;
        }
        Obstacle obstacle = ProxyReach.obstacle(stack, reach.interfaces());
        if (obstacle != null) {
            // Nobody can call a method that an interface proxy lacks, so a class's decorators miss nothing there.
            boolean uncallable = !reach.interfaces().isEmpty();
            return forEachUse(
                    stack,
                    use -> !uncallable || use.source() == Use.Source.METHOD,
                    obstacle.reason(),
                    Reach.either(List.of(obstacle.cure()), reach.cures(stack)));
        }
        return Callbacks.isCalledPastProxy(stack.declarations())
                ? forEachUse(
                        stack,
                        use -> true,
                        "Spring calls that method on the bean itself, past its proxy",
                        Reach.either(
                                List.of("move the work to another bean or to a listener for ApplicationReadyEvent"),
                                reach.cures(stack)))
                : List.of();
    }

    private static List<Problem> forEachUse(MethodStack stack, Predicate<Use> concerned, String reason, String action) {
        return stack.installed().stream()
                .filter(concerned)
                .map(use -> stack.cannotRun(use, reason, action))
                .toList();
    }

    private static Problem seesEmptyFields(Class<?> type, Method method, List<String> cures) {
        String name = MethodStack.nameOf(type, method.getName());
        return Problem.misuse(
                name,
                name + " is final and its class is proxied for its decorators, so it would run on the proxy and see"
                        + " empty fields.",
                Reach.either(List.of("remove final (in Kotlin, add open)"), cures));
    }
}
