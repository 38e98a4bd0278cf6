package dev.decorators.engine;

import dev.decorators.CannotDecorateException;
import dev.decorators.Invoker;
import dev.decorators.Outcome;
import dev.decorators.outcome.Masking;
import dev.decorators.outcome.Outcomes;
import dev.decorators.problem.Problem;
import dev.decorators.problem.Problems;
import dev.decorators.rendering.Renderer;
import dev.decorators.settings.Attributes;
import dev.decorators.stack.MethodStack;
import dev.decorators.stack.Use;
import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import org.springframework.core.NestedExceptionUtils;

/** Folds a stack of decorators into one function, which a call can also enter and leave in the middle. */
public final class ChainBuilder {

    private static final Invoker PROCEED = call -> ((MethodCall) call).proceed();

    private final DecoratorInstances decorators;
    private final Attributes attributes;
    private final Pauses pauses;
    private final Problems problems;
    private final Renderer renderer;
    private final Refusals refusals = new Refusals();

    public ChainBuilder(
            DecoratorInstances decorators, Attributes attributes, Pauses pauses, Problems problems, Renderer renderer) {
        this.decorators = decorators;
        this.attributes = attributes;
        this.pauses = pauses;
        this.problems = problems;
        this.renderer = renderer;
    }

    MethodChain.Chain build(MethodStack stack, Supplier<Placement> placement) {
        List<Problem> found = new ArrayList<>();
        List<Site> sites = new ArrayList<>();
        Masking masking =
                (call, fault) -> renderer.forMethod(sites.get(0)).forCall(call).safeCopy(fault);
        Outcome outcome;
        try {
            outcome = Outcomes.of(stack.type(), stack.method(), masking);
        } catch (CannotDecorateException failure) {
            found.add(failed(stack, stack.installed().get(0), failure));
            return broken(stack, found);
        }
        List<Use> uses = stack.installed();
        int guards = (int) uses.stream().filter(use -> use.type().isGuard()).count();
        Invoker[] entries = new Invoker[uses.size()];
        Site.Surroundings surroundings = new Site.Surroundings(stack, outcome, refusals, placement, found::add);
        Invoker chain = PROCEED;
        for (int place = uses.size() - 1; place >= 0; place--) {
            Use use = uses.get(place);
            Invoker next =
                    place + 1 < uses.size() && Placement.mayPartAt(uses, place + 1) ? joint(place + 1, chain) : chain;
            next = place + 1 == guards ? refusals.belowGuards(outcome, next) : next;
            try {
                Annotation annotation = attributes.resolvePlaceholders(use.annotation());
                Site site = new Site(surroundings, place, annotation, decorators.of(use.type()));
                sites.add(0, site);
                chain = pauses.pausable(use.type(), stack, site.decorate(next), next);
            } catch (Exception | LinkageError | AssertionError failure) {
                found.add(0, failed(stack, use, failure));
            }
            entries[place] = place == 0 && guards > 0 ? refusals.aboveGuards(outcome, chain) : chain;
        }
        return found.stream().anyMatch(Problem::fatal)
                ? broken(stack, found)
                : new MethodChain.Chain(List.of(entries), sites, List.copyOf(found));
    }

    /** Where a call that a proxy brought in may leave for the proxy's other advice. */
    private static Invoker joint(int place, Invoker rest) {
        return call -> ((MethodCall) call).endsAt(place) ? ((MethodCall) call).proceed() : rest.invoke(call);
    }

    /** No call may run with part of its stack missing. */
    private MethodChain.Chain broken(MethodStack stack, List<Problem> found) {
        Invoker refuse = call -> {
            throw problems.exceptionFor(found);
        };
        return new MethodChain.Chain(
                Collections.nCopies(stack.installed().size(), refuse), List.of(), List.copyOf(found));
    }

    private Problem failed(MethodStack stack, Use use, Throwable failure) {
        String reason = "its decorator failed with " + NestedExceptionUtils.getMostSpecificCause(failure);
        String action = "Check the annotation's attributes, and "
                + use.type().implementation().getName() + ".";
        if (failure instanceof CannotDecorateException explained) {
            reason = String.valueOf(explained.getMessage());
            action = explained.action();
        }
        Problem problem =
                Problem.fatal(stack.name(), stack.cannotRun(use, reason, action).description(), action);
        if (!(failure instanceof CannotDecorateException)) {
            problems.explain(problem, failure);
        }
        return problem;
    }
}
