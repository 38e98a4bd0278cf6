package dev.decorators.engine;

import dev.decorators.CannotDecorateException;
import dev.decorators.Invoker;
import dev.decorators.Outcome;
import dev.decorators.outcome.Outcomes;
import dev.decorators.problem.Problem;
import dev.decorators.problem.Problems;
import dev.decorators.settings.Attributes;
import dev.decorators.stack.MethodStack;
import dev.decorators.stack.Use;
import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.List;
import org.springframework.core.NestedExceptionUtils;

/** Folds a stack of decorators into one function per section. */
public final class ChainBuilder {

    private static final Invoker PROCEED = call -> ((MethodCall) call).proceed();

    private final DecoratorInstances decorators;
    private final Attributes attributes;
    private final Pauses pauses;
    private final Problems problems;
    private final Refusals refusals = new Refusals();

    public ChainBuilder(DecoratorInstances decorators, Attributes attributes, Pauses pauses, Problems problems) {
        this.decorators = decorators;
        this.attributes = attributes;
        this.pauses = pauses;
        this.problems = problems;
    }

    MethodChain.Chain build(MethodStack stack) {
        List<Problem> found = new ArrayList<>();
        Outcome outcome;
        try {
            outcome = Outcomes.of(stack.type(), stack.method());
        } catch (CannotDecorateException failure) {
            found.add(failed(stack, stack.installed().get(0), failure));
            return broken(found);
        }
        List<Site> sites = new ArrayList<>();
        Invoker guards = refusals.belowGuards(outcome, PROCEED);
        Invoker rest = PROCEED;
        List<Use> uses = stack.installed();
        for (int place = uses.size() - 1; place >= 0; place--) {
            Use use = uses.get(place);
            try {
                Annotation annotation = attributes.resolvePlaceholders(use.annotation());
                Site site =
                        new Site(stack, place, annotation, decorators.of(use.type()), outcome, refusals, found::add);
                sites.add(0, site);
                if (Section.of(use) == Section.GUARDS) {
                    guards = site.decorate(guards);
                } else {
                    rest = pauses.pausable(use.type(), stack, site.decorate(rest), rest);
                }
            } catch (Exception | LinkageError | AssertionError failure) {
                found.add(0, failed(stack, use, failure));
            }
        }
        return found.stream().anyMatch(Problem::fatal)
                ? broken(found)
                : new MethodChain.Chain(refusals.aboveGuards(outcome, guards), rest, sites, List.copyOf(found));
    }

    /** No call may run with part of its stack missing. */
    private MethodChain.Chain broken(List<Problem> found) {
        Invoker refuse = call -> {
            throw problems.exceptionFor(found);
        };
        return new MethodChain.Chain(refuse, refuse, List.of(), List.copyOf(found));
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
