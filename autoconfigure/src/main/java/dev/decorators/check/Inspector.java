package dev.decorators.check;

import dev.decorators.engine.DecoratedClass;
import dev.decorators.engine.MethodChain;
import dev.decorators.engine.Obstacle;
import dev.decorators.problem.Problem;
import dev.decorators.problem.Problems;
import dev.decorators.proxy.ProxyReach;
import dev.decorators.stack.Callbacks;
import dev.decorators.stack.Hierarchy;
import dev.decorators.stack.Libraries;
import dev.decorators.stack.MethodStack;
import dev.decorators.stack.RulePlace;
import dev.decorators.stack.Subclassing;
import dev.decorators.stack.Use;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds what keeps calls from reaching a class's decorators. */
final class Inspector {

    private static final String PAST_THE_PROXY = "Spring calls that method on the bean itself, past its proxy";

    private final Problems problems;

    Inspector(Problems problems) {
        this.problems = problems;
    }

    /** The problems of objects that have the proxy that they need. */
    List<Problem> inspect(Reach reach) {
        DecoratedClass decorated = reach.decorated();
        List<Problem> found = new ArrayList<>(reach.arrangement().problems());
        List<MethodChain> reachable = new ArrayList<>();
        for (MethodChain chain : decorated.installed()) {
            List<Problem> own = reach.isDirect(chain) ? null : obstacles(chain.stack(), reach);
            if (own == null) {
                reachable.add(chain);
            } else {
                found.addAll(own);
            }
        }
        if (problems.wantsMisuse() && !reachable.isEmpty()) {
            reach.harms().forEach(harm -> found.add(harm.problem(reach)));
            Hierarchy hierarchy = new Hierarchy(reachable.get(0).stack().type());
            found.addAll(openHandlers(hierarchy, reach));
            found.addAll(new SelfCalls(hierarchy, reach, reachable).problems());
        }
        return found;
    }

    /** The problems of the init and destroy methods that a bean's definition names. */
    List<Problem> calledByName(Reach reach, Set<String> methods) {
        return reach.proxied().stream()
                .filter(stack -> methods.contains(stack.method().getName())
                        && stack.method().getParameterCount() == 0
                        && !Callbacks.isCalledPastProxy(stack.declarations()))
                .flatMap(stack -> stack.installed().stream()
                        .filter(use -> use.source() == Use.Source.METHOD)
                        .map(use -> stack.misuse(
                                stack.describe(use) + " is skipped when " + PAST_THE_PROXY + ".",
                                pastTheProxy(stack, reach))))
                .toList();
    }

    /** The problems of a bean that should have had a proxy and has none. */
    List<Problem> unproxied(Reach reach, String beanName) {
        return withoutProxy(
                reach,
                "the bean '" + beanName + "' was not proxied: it was created too early, as a dependency of a"
                        + " BeanPostProcessor or BeanFactoryPostProcessor is, or was handed to Spring ready-made",
                "Inject it into the post-processor with @Lazy or an ObjectProvider, or pass a ready-made object"
                        + " through Decorators.wrap.");
    }

    /** The problems of the base class of a Spring Data repository. */
    List<Problem> behindRepository(Reach reach) {
        return withoutProxy(
                reach,
                "it is in the base class of a repository, which Spring Data calls directly",
                "Put the annotation on the method in the repository's interface.");
    }

    private static List<Problem> withoutProxy(Reach reach, String reason, String action) {
        return reach.decorated().installed().stream()
                .filter(chain -> !reach.isDirect(chain))
                .flatMap(chain -> forEachUse(chain.stack(), use -> true, reason, action).stream())
                .toList();
    }

    /**
     * The private handlers that work on the bean's fields outside its class's guards and essential decorators. Behind a
     * proxy they are a {@link Harm}.
     */
    private static List<Problem> openHandlers(Hierarchy hierarchy, Reach reach) {
        String vital = reach.decorated().installed().stream()
                .flatMap(chain -> chain.stack().installed().stream())
                .filter(use -> use.source() == Use.Source.CLASS && use.type().isVital())
                .map(use -> use.type().label())
                .distinct()
                .collect(Collectors.joining(", "));
        if (vital.isEmpty() || reach.needsProxy()) {
            return List.of();
        }
        Class<?> type = hierarchy.type();
        return hierarchy.methods().stream()
                .filter(Callbacks::isUncoveredHandler)
                .map(declarations -> declarations.get(0))
                .filter(method -> reach.decorated().find(method) == null
                        && !Libraries.supplies(method.getDeclaringClass(), type)
                        && FieldUse.isIn(method, hierarchy))
                .map(method -> Problem.misuse(
                                MethodStack.nameOf(type, method.getName()),
                                MethodStack.labelOf(type, method)
                                        + " is private, so Spring calls it without its class's " + vital + ".",
                                "Make it non-private.")
                        .concerning(type, method.getName()))
                .toList();
    }

    /** Why no call reaches the stack, as far as that is worth saying; {@code null} if calls do. */
    private static @Nullable List<Problem> obstacles(MethodStack stack, Reach reach) {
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
            return forEachUse(
                    stack,
                    use -> isMeant(use, stack, reach),
                    obstacle.reason(),
                    Reach.either(List.of(obstacle.cure()), reach.cures(stack)));
        }
        return Callbacks.isCalledPastProxy(stack.declarations())
                ? forEachUse(stack, use -> true, PAST_THE_PROXY, pastTheProxy(stack, reach))
                : null;
    }

    /**
     * Whether a use on a method that the proxy cannot reach is a loss. Nobody can call a method that an interface
     * proxy lacks, and only a guard on a class is meant for a library's final methods too.
     */
    private static boolean isMeant(Use use, MethodStack stack, Reach reach) {
        Method method = stack.method();
        boolean libraries = Libraries.supplies(method.getDeclaringClass(), stack.type())
                && method.getDeclaringClass() != stack.type()
                && Subclassing.obstacle(stack.type()) == null;
        return use.source() == Use.Source.METHOD
                || (reach.interfaces().isEmpty() && (!libraries || use.type().isGuard()));
    }

    private static String pastTheProxy(MethodStack stack, Reach reach) {
        return Reach.either(
                List.of("move the work to another bean or to a listener for ApplicationReadyEvent"),
                reach.cures(stack));
    }

    private static List<Problem> forEachUse(MethodStack stack, Predicate<Use> concerned, String reason, String action) {
        return stack.installed().stream()
                .filter(use -> concerned.test(use) && !RulePlace.isIncidental(use, RulePlace.Aim.WIDE))
                .map(use -> stack.cannotRun(use, reason, action))
                .toList();
    }
}
