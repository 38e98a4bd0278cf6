package dev.decorators.actuate;

import dev.decorators.Advice;
import dev.decorators.engine.Engine;
import dev.decorators.engine.Pauses;
import dev.decorators.engine.Placement;
import dev.decorators.problem.Problem;
import dev.decorators.problem.Problems;
import dev.decorators.stack.Catalog;
import dev.decorators.stack.DecoratorType;
import dev.decorators.stack.MethodStack;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.springframework.boot.actuate.endpoint.OperationResponseBody;

/** The endpoint's JSON. */
public record Report(
        Map<String, DecoratorView> decorators,
        List<MethodView> methods,
        List<ProblemView> problems,
        List<ProblemView> accepted)
        implements OperationResponseBody {

    static Report of(Catalog catalog, Pauses pauses, Engine engine, Problems problems) {
        Map<String, DecoratorView> decorators = new LinkedHashMap<>();
        for (DecoratorType type : catalog.all()) {
            decorators.put(type.name(), new DecoratorView(text(type.kind()), text(pauses.stateOf(type, null))));
        }
        List<MethodView> methods = engine.methods().stream()
                .map(chain -> view(chain.stack(), chain.advice(), pauses))
                .distinct()
                .sorted(Comparator.comparing(MethodView::type).thenComparing(MethodView::method))
                .toList();
        return new Report(decorators, methods, views(problems.all()), views(problems.accepted()));
    }

    private static List<ProblemView> views(List<Problem> problems) {
        return problems.stream()
                .map(problem -> new ProblemView(problem.subject(), problem.description(), problem.action()))
                .toList();
    }

    private static MethodView view(MethodStack stack, Placement advice, Pauses pauses) {
        return new MethodView(
                stack.type().getName(),
                stack.method().getName(),
                Arrays.stream(stack.method().getParameterTypes())
                        .map(Class::getTypeName)
                        .toList(),
                stack.uses().stream()
                        .map(use -> new UseView(
                                use.type().name(), text(use.source()), text(pauses.stateOf(use.type(), stack))))
                        .toList(),
                new AdviceView(names(advice.outer()), names(advice.inner())));
    }

    private static List<String> names(List<Advice> advice) {
        return advice.stream().map(Advice::name).toList();
    }

    static String text(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    /** A decorator, wherever no {@code match} says otherwise. */
    public record DecoratorView(String kind, String state) {}

    /** A method, with its decorators from outermost to innermost. */
    public record MethodView(
            String type, String method, List<String> parameters, List<UseView> decorators, AdviceView advice) {}

    /** Other libraries' advice on a method, seen from its decorators that are not guards. */
    public record AdviceView(List<String> outer, List<String> inner) {}

    /** A decorator on one method. */
    public record UseView(String name, String source, String state) {}

    /** A problem that did not stop the start. */
    public record ProblemView(String method, String description, String action) {}
}
