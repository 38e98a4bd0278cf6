package dev.decorators.engine;

import dev.decorators.Advice;
import dev.decorators.CannotDecorateException;
import dev.decorators.DecoratedMethod;
import dev.decorators.Decorator;
import dev.decorators.Invoker;
import dev.decorators.Outcome;
import dev.decorators.Registrar;
import dev.decorators.SelfCall;
import dev.decorators.outcome.Outcomes;
import dev.decorators.problem.Problem;
import dev.decorators.stack.MethodStack;
import dev.decorators.stack.RulePlace;
import dev.decorators.stack.Use;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.springframework.core.DefaultParameterNameDiscoverer;
import org.springframework.core.KotlinDetector;
import org.springframework.core.ParameterNameDiscoverer;

/** One use of a decorator on one method, as that decorator sees it. */
public final class Site implements DecoratedMethod {

    private static final ParameterNameDiscoverer NAMES = new DefaultParameterNameDiscoverer();

    private final MethodStack stack;
    private final int place;
    private final Annotation annotation;
    private final Decorator<Annotation> decorator;
    private final Outcome outcome;
    private final Refusals refusals;
    private final Supplier<Placement> placement;
    private final Consumer<Problem> report;

    Site(Surroundings surroundings, int place, Annotation annotation, Decorator<Annotation> decorator) {
        this.stack = surroundings.stack();
        this.place = place;
        this.annotation = annotation;
        this.decorator = decorator;
        this.outcome = surroundings.outcome();
        this.refusals = surroundings.refusals();
        this.placement = surroundings.placement();
        this.report = surroundings.report();
    }

    Invoker decorate(Invoker next) {
        Invoker decorated = decorator.decorate(annotation, this, next);
        if (decorated == null) {
            throw new CannotDecorateException("decorate returned null", "Return next to leave calls as they are.");
        }
        return decorated;
    }

    /** Hands the method to the decorator, if that is a {@link Registrar}. */
    public void register(Registrar.Handler handler) {
        if (decorator instanceof Registrar<Annotation> registrar) {
            registrar.register(annotation, this, handler);
        }
    }

    public Use use() {
        return stack.installed().get(place);
    }

    /** The attributes, with placeholders resolved. */
    public Annotation annotation() {
        return annotation;
    }

    /** Asks the decorator whether this call on {@code this} may skip it. */
    public boolean isMadeUpFor(SelfCall call) {
        return decorator.isMadeUpFor(annotation, this, call);
    }

    /** {@code @Timed on OrderService.place}. */
    public String describe() {
        return stack.describe(use());
    }

    @Override
    public Class<?> type() {
        return stack.type();
    }

    @Override
    public Method method() {
        return stack.method();
    }

    @Override
    public List<Method> declarations() {
        return stack.declarations();
    }

    @Override
    public String name() {
        return stack.name();
    }

    @Override
    public List<String> parameterNames() {
        int count = method().getParameterCount() - (KotlinDetector.isSuspendingFunction(method()) ? 1 : 0);
        for (Method declaration : stack.declarations()) {
            String[] names = NAMES.getParameterNames(declaration);
            if (names != null && names.length >= count) {
                return List.of(Arrays.copyOf(names, count));
            }
        }
        return IntStream.range(0, count).mapToObj(index -> "arg" + index).toList();
    }

    @Override
    public Outcome outcome() {
        if (Outcomes.isForeignHandle(outcome) && !RulePlace.isIncidental(use(), RulePlace.Aim.WIDE)) {
            report.accept(stack.cannotRun(
                    stack.installed().get(place),
                    "it cannot follow a " + outcome.valueType().getSimpleName() + " to its end",
                    "Declare the result as CompletableFuture, CompletionStage, Mono, Flux or Publisher."));
        }
        return outcome;
    }

    @Override
    public List<String> outerDecorators() {
        return stack.installed().subList(0, place).stream()
                .map(use -> use.type().name())
                .toList();
    }

    @Override
    public List<Advice> outerAdvice() {
        return placement.get().outside(place);
    }

    @Override
    public List<Advice> innerAdvice() {
        return placement.get().inside(place);
    }

    @Override
    public void reportMisuse(String description, String action) {
        report.accept(stack.misuse(describe() + " " + description + ".", action));
    }

    @Override
    public boolean isRefusal(Throwable failure) {
        return refusals.contains(failure);
    }

    @Override
    public String toString() {
        return name();
    }

    /** What all uses on one method share. */
    record Surroundings(
            MethodStack stack,
            Outcome outcome,
            Refusals refusals,
            Supplier<Placement> placement,
            Consumer<Problem> report) {}
}
