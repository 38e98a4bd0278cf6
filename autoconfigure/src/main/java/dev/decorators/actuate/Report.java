package dev.decorators.actuate;

import dev.decorators.assembly.Assembly;
import dev.decorators.engine.Pauses;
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
public record Report(Map<String, DecoratorView> decorators, List<MethodView> methods, List<ProblemView> problems)
        implements OperationResponseBody {

    static Report of(Assembly assembly) {
        Pauses pauses = assembly.pauses();
        Map<String, DecoratorView> decorators = new LinkedHashMap<>();
        for (DecoratorType type : assembly.catalog().all()) {
            decorators.put(type.name(), new DecoratorView(text(type.kind()), text(pauses.stateOf(type, null))));
        }
        List<MethodView> methods = assembly.engine().methods().stream()
                .map(chain -> view(chain.stack(), pauses))
                .distinct()
                .sorted(Comparator.comparing(MethodView::type).thenComparing(MethodView::method))
                .toList();
        List<ProblemView> problems = assembly.problems().all().stream()
                .map(problem -> new ProblemView(problem.subject(), problem.description(), problem.action()))
                .toList();
        return new Report(decorators, methods, problems);
    }

    private static MethodView view(MethodStack stack, Pauses pauses) {
        return new MethodView(
                stack.type().getName(),
                stack.method().getName(),
                Arrays.stream(stack.method().getParameterTypes())
                        .map(Class::getTypeName)
                        .toList(),
                stack.uses().stream()
                        .map(use -> new UseView(
                                use.type().name(), text(use.source()), text(pauses.stateOf(use.type(), stack.name()))))
                        .toList());
    }

    private static String text(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    /** A decorator, wherever no {@code match} says otherwise. */
    public record DecoratorView(String kind, String state) {}

    /** A method, with its decorators from outermost to innermost. */
    public record MethodView(String type, String method, List<String> parameters, List<UseView> decorators) {}

    /** A decorator on one method. */
    public record UseView(String name, String source, String state) {}

    /** A problem that did not stop the start. */
    public record ProblemView(String method, String description, String action) {}
}
