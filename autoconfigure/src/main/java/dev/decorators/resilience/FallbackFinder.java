package dev.decorators.resilience;

import dev.decorators.CannotDecorateException;
import dev.decorators.DecoratedMethod;
import dev.decorators.Outcome;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.KotlinDetector;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Finds the one method that {@link Recovered} names, and checks that it fits. */
final class FallbackFinder {

    private static final int MOST_SUGGESTIONS = 3;

    private final DecoratedMethod method;
    private final String name;
    private final List<ResolvableType> parameters;

    private FallbackFinder(DecoratedMethod method, String name) {
        this.method = method;
        this.name = name;
        this.parameters = parametersOf(method.method());
    }

    static FallbackMethod find(DecoratedMethod method, String name, List<Class<? extends Throwable>> on) {
        FallbackFinder finder = new FallbackFinder(method, name);
        Method fallback = finder.theOneThatFits();
        finder.checkResult(fallback);
        List<ResolvableType> taken = finder.parametersOf(fallback);
        Class<?> failureType = taken.size() > finder.parameters.size()
                ? taken.get(taken.size() - 1).toClass()
                : null;
        if (failureType != null) {
            finder.checkFailure(failureType, on);
        }
        finder.checkExceptions(fallback, failureType);
        ReflectionUtils.makeAccessible(fallback);
        return new FallbackMethod(fallback, failureType, KotlinDetector.isSuspendingFunction(method.method()));
    }

    private Method theOneThatFits() {
        List<Method> named = others(this::hasTheName);
        List<Method> fitting = named.stream().filter(this::takesTheArguments).toList();
        if (fitting.size() == 1) {
            return fitting.get(0);
        }
        if (fitting.size() > 1) {
            throw new CannotDecorateException(
                    "its fallback is ambiguous: " + signatures(fitting) + " fit alike",
                    "Keep one, or give the others another name.");
        }
        String wanted = name + "(" + simpleNames(parameters) + ")";
        throw new CannotDecorateException(
                named.isEmpty()
                        ? method.type().getSimpleName() + " has no other method '" + name + "' to fall back on"
                        : "the parameters of its fallback, " + signatures(named) + ", are not the method's",
                suggestion() + "Declare " + wanted
                        + " in the same class. It may take the failure as one more parameter, last.");
    }

    /** The methods that would fit, in case the name is misspelt. */
    private String suggestion() {
        Class<?> result = resultOf(method.method()).toClass();
        List<Method> fitting = others(each -> takesTheArguments(each)
                && ClassUtils.isAssignable(result, resultOf(each).toClass()));
        return fitting.isEmpty() || fitting.size() > MOST_SUGGESTIONS
                ? ""
                : fitting.stream()
                        .map(each -> "'" + each.getName() + "'")
                        .distinct()
                        .sorted()
                        .collect(Collectors.joining(" or ", "Did you mean ", "? If not: "));
    }

    /** Less the decorated method itself, and those that are overridden. */
    private List<Method> others(ReflectionUtils.MethodFilter filter) {
        Map<List<Object>, Method> found = new LinkedHashMap<>();
        Stream.of(
                        // As in Java, a private method beside the caller wins over an heir's of the same name.
                        declaredBeside(method.method()).filter(each -> Modifier.isPrivate(each.getModifiers())),
                        Stream.of(ReflectionUtils.getAllDeclaredMethods(method.type())),
                        // These two add the default, private and static methods of interfaces.
                        Stream.of(method.type().getMethods()),
                        method.declarations().stream().flatMap(FallbackFinder::declaredBeside))
                .flatMap(Function.identity())
                .filter(ReflectionUtils.USER_DECLARED_METHODS.and(filter)::matches)
                .forEach(each -> found.putIfAbsent(List.of(each.getName(), erased(parametersOf(each))), each));
        found.values().removeIf(method.declarations()::contains);
        return List.copyOf(found.values());
    }

    private static Stream<Method> declaredBeside(Method any) {
        return Stream.of(any.getDeclaringClass().getDeclaredMethods());
    }

    /** Kotlin adds the module to the name of an internal function, and a hash to one that takes a value class. */
    private boolean hasTheName(Method candidate) {
        String actual = candidate.getName();
        return actual.equals(name)
                || (KotlinDetector.isKotlinType(candidate.getDeclaringClass())
                        && !Modifier.isStatic(candidate.getModifiers())
                        && (actual.startsWith(name + "$") || actual.startsWith(name + "-")));
    }

    private boolean takesTheArguments(Method candidate) {
        List<ResolvableType> taken = parametersOf(candidate);
        int count = parameters.size();
        boolean counted = taken.size() == count
                || (taken.size() == count + 1
                        && Throwable.class.isAssignableFrom(taken.get(count).toClass()));
        return counted
                && erased(taken.subList(0, count)).equals(erased(parameters))
                && IntStream.range(0, count).allMatch(index -> accepts(taken.get(index), parameters.get(index)));
    }

    private void checkResult(Method fallback) {
        boolean suspends = KotlinDetector.isSuspendingFunction(method.method());
        if (!suspends && KotlinDetector.isSuspendingFunction(fallback)) {
            throw new CannotDecorateException(
                    "its fallback " + name + " suspends, and the method does not", "Make both suspend, or neither.");
        }
        ResolvableType wanted = resultOf(method.method());
        ResolvableType given = resultOf(fallback);
        if (!accepts(wanted, given)
                && !(method.outcome().kind() != Outcome.Kind.IMMEDIATE && yieldsSubtype(wanted, given))) {
            throw new CannotDecorateException(
                    "its fallback " + name + " returns " + given + ", and the method returns " + wanted,
                    "Let " + name + " return " + wanted + ".");
        }
    }

    /** A caller only reads from a future or a stream, so one of a subtype will do. */
    private boolean yieldsSubtype(ResolvableType wanted, ResolvableType given) {
        return wanted.toClass().isAssignableFrom(given.toClass())
                && !KotlinDetector.isSuspendingFunction(method.method())
                && accepts(wanted.getGeneric(), given.as(wanted.toClass()).getGeneric());
    }

    private void checkFailure(Class<?> taken, List<Class<? extends Throwable>> on) {
        for (Class<? extends Throwable> handled : on) {
            if (!taken.isAssignableFrom(handled) && !takesAllThatIsDeclared(taken, handled)) {
                throw new CannotDecorateException(
                        "its fallback " + name + " takes " + taken.getSimpleName() + ", but may be given any "
                                + handled.getSimpleName(),
                        "Write on = " + taken.getSimpleName() + ".class, or let " + name + " take "
                                + handled.getSimpleName() + ".");
            }
        }
    }

    /** A blocking method in Java fails only with what it declares, or with an unchecked exception. */
    private boolean takesAllThatIsDeclared(Class<?> taken, Class<?> handled) {
        return hasCheckedExceptions()
                && Stream.concat(
                                Stream.of(RuntimeException.class),
                                Stream.of(method.method().getExceptionTypes()))
                        .filter(thrown -> handled.isAssignableFrom(thrown) || thrown.isAssignableFrom(handled))
                        .allMatch(taken::isAssignableFrom)
                && handled.isAssignableFrom(taken);
    }

    /** One that declares the type of the failure that it is given may only be handing that on. */
    private void checkExceptions(Method fallback, @Nullable Class<?> failureType) {
        for (Class<?> thrown : fallback.getExceptionTypes()) {
            if (hasCheckedExceptions()
                    && thrown != failureType
                    && !RuntimeException.class.isAssignableFrom(thrown)
                    && !Error.class.isAssignableFrom(thrown)
                    && !ReflectionUtils.declaresException(method.method(), thrown)) {
                method.reportMisuse(
                        "has a fallback that may throw " + thrown.getSimpleName()
                                + ", which the method does not declare and its callers cannot catch",
                        "Declare it on the method too, or handle it in " + name + ".");
            }
        }
    }

    private boolean hasCheckedExceptions() {
        return method.outcome().kind() == Outcome.Kind.IMMEDIATE && !KotlinDetector.isKotlinType(method.type());
    }

    /** Where a type variable hides what a type holds, its class alone decides. */
    private static boolean accepts(ResolvableType wanted, ResolvableType given) {
        return ClassUtils.isAssignable(wanted.toClass(), given.toClass())
                && (!wanted.hasGenerics()
                        || wanted.hasUnresolvableGenerics()
                        || given.hasUnresolvableGenerics()
                        || wanted.isAssignableFrom(given));
    }

    /** For a {@code suspend} function, what it returns in Kotlin. */
    private ResolvableType resultOf(Method any) {
        if (!KotlinDetector.isSuspendingFunction(any)) {
            return ResolvableType.forMethodReturnType(any, method.type());
        }
        return ResolvableType.forMethodParameter(new MethodParameter(any, -1).withContainingClass(method.type()));
    }

    private List<ResolvableType> parametersOf(Method any) {
        int count = any.getParameterCount() - (KotlinDetector.isSuspendingFunction(any) ? 1 : 0);
        return IntStream.range(0, count)
                .mapToObj(index -> ResolvableType.forMethodParameter(any, index, method.type()))
                .toList();
    }

    private String signatures(List<Method> methods) {
        return methods.stream()
                .map(each -> name + "(" + simpleNames(parametersOf(each)) + ")")
                .sorted()
                .collect(Collectors.joining(" and "));
    }

    private static List<Class<?>> erased(List<ResolvableType> types) {
        return types.stream().<Class<?>>map(ResolvableType::toClass).toList();
    }

    private static String simpleNames(List<ResolvableType> types) {
        return erased(types).stream().map(Class::getSimpleName).collect(Collectors.joining(", "));
    }
}
