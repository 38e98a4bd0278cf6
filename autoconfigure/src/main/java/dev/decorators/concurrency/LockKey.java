package dev.decorators.concurrency;

import dev.decorators.Call;
import dev.decorators.CannotDecorateException;
import dev.decorators.DecoratedMethod;
import dev.decorators.rendering.MethodRenderer;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.DefaultParameterNameDiscoverer;
import org.springframework.core.ParameterNameDiscoverer;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.expression.EvaluationContext;
import org.springframework.expression.MethodResolver;
import org.springframework.expression.ParseException;
import org.springframework.expression.PropertyAccessor;
import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.ast.Assign;
import org.springframework.expression.spel.ast.CompoundExpression;
import org.springframework.expression.spel.ast.ConstructorReference;
import org.springframework.expression.spel.ast.FunctionReference;
import org.springframework.expression.spel.ast.InlineMap;
import org.springframework.expression.spel.ast.MethodReference;
import org.springframework.expression.spel.ast.PropertyOrFieldReference;
import org.springframework.expression.spel.ast.VariableReference;
import org.springframework.expression.spel.standard.SpelExpression;
import org.springframework.expression.spel.standard.SpelExpressionParser;
import org.springframework.expression.spel.support.DataBindingMethodResolver;
import org.springframework.expression.spel.support.SimpleEvaluationContext;

/** The expression in {@link Locked#key}. It is parsed once, from the annotation; arguments are only ever its data. */
final class LockKey {

    private static final ParameterNameDiscoverer NAMES = new DefaultParameterNameDiscoverer();
    private static final Pattern TEXT_OR_VARIABLE = Pattern.compile("'[^']*'|#\\p{javaJavaIdentifierPart}+");

    private final SpelExpression expression;
    private final PropertyAccessor properties = new ProxyProperties();
    private final MethodResolver methods = DataBindingMethodResolver.forInstanceMethodInvocation();

    /** The place among the arguments of each variable that the expression uses. */
    private final Map<String, Integer> places;

    /** The place of the argument that is the whole key, or else -1. */
    private final int whole;

    LockKey(String source, DecoratedMethod method) {
        List<String> names = method.parameterNames();
        String cure = names.isEmpty()
                ? "The method has no parameters: remove the key, or name the lock with value."
                : "Use #" + String.join(", #", names) + " (names need -parameters), as in \"#" + names.get(0) + "\".";
        try {
            this.expression = new SpelExpressionParser().parseRaw(source);
        } catch (ParseException | IllegalArgumentException | IllegalStateException failure) {
            throw new CannotDecorateException("key = \"" + source + "\" is not a valid expression", cure);
        }
        List<SpelNode> nodes = nodesOf(expression.getAST()).toList();
        List<String> variables = nodes.stream()
                .filter(VariableReference.class::isInstance)
                .map(node -> node.toStringAST().substring(1))
                .filter(name -> !name.equals("this"))
                .toList();
        this.places = placesOf(source, method);
        places.keySet().retainAll(variables);
        if (variables.isEmpty()
                || !places.keySet().containsAll(variables)
                || startsAtRoot(expression.getAST(), PropertyOrFieldReference.class)) {
            throw new CannotDecorateException(
                    "key = \"" + source + "\" names no parameter, or something that is none", cure);
        }
        if (nodes.stream().anyMatch(LockKey::reachesBeyondArguments)) {
            throw new CannotDecorateException(
                    "key = \"" + source + "\" uses a type, a bean, a function or an assignment", cure);
        }
        if (startsAtRoot(expression.getAST(), MethodReference.class)) {
            method.reportMisuse("has a key that calls a method on nothing, so every call fails", cure);
        }
        this.whole = expression.getAST() instanceof VariableReference ? places.getOrDefault(variables.get(0), -1) : -1;
    }

    @Nullable
    Object valueOf(Call call) {
        List<@Nullable Object> arguments = call.arguments();
        if (whole >= 0) {
            return arguments.get(whole);
        }
        EvaluationContext context = SimpleEvaluationContext.forPropertyAccessors(properties)
                .withMethodResolvers(methods)
                .withAssignmentDisabled()
                .build();
        places.forEach((name, place) -> context.setVariable(name, arguments.get(place)));
        return expression.getValue(context);
    }

    /**
     * Whether this key has the value of another method's.
     *
     * @param origins gives for a place among this method's arguments that of the same value among the other's, or -1
     */
    boolean isSameAs(LockKey other, IntUnaryOperator origins) {
        return textBy(origins).equals(other.textBy(IntUnaryOperator.identity()));
    }

    /** The expression with places for names. What looks like a variable inside a string stays as it is. */
    private String textBy(IntUnaryOperator origins) {
        return TEXT_OR_VARIABLE.matcher(expression.toStringAST()).replaceAll(found -> {
            Integer place = places.get(found.group().substring(1));
            return place == null ? "$0" : "#" + origins.applyAsInt(place);
        });
    }

    /** Whether the key is made from a parameter or a property that is secret whatever its value. */
    boolean readsSecret(MethodRenderer renderer) {
        return places.values().stream().anyMatch(renderer::isSecret)
                || nodesOf(expression.getAST())
                        .anyMatch(node -> node instanceof PropertyOrFieldReference property
                                && renderer.isSecretName(property.getName()));
    }

    /** A name means what it does where the annotation is written, else in the nearest declaration that has it. */
    private static Map<String, Integer> placesOf(String source, DecoratedMethod method) {
        List<String> own = method.parameterNames();
        List<List<String>> namings = new ArrayList<>();
        method.declarations().stream()
                .sorted(Comparator.comparing(declaration -> !hasKey(declaration, source)))
                .map(NAMES::getParameterNames)
                .filter(names -> names != null && names.length >= own.size())
                .forEach(names -> namings.add(List.of(names)));
        namings.add(own);
        for (String prefix : List.of("p", "a")) {
            namings.add(IntStream.range(0, own.size())
                    .mapToObj(place -> prefix + place)
                    .toList());
        }
        Map<String, Integer> places = new HashMap<>();
        for (List<String> names : namings) {
            IntStream.range(0, own.size()).forEach(place -> places.putIfAbsent(names.get(place), place));
        }
        return places;
    }

    private static boolean hasKey(Method declaration, String source) {
        return Stream.<AnnotatedElement>of(declaration, declaration.getDeclaringClass())
                .flatMap(element -> MergedAnnotations.from(element).stream(Locked.class))
                .anyMatch(locked -> locked.getString("key").equals(source));
    }

    /** A bare name is a member of the root object, and there is none: the {@code #} was forgotten. */
    private static boolean startsAtRoot(SpelNode node, Class<? extends SpelNode> member) {
        if (node instanceof CompoundExpression) {
            return startsAtRoot(node.getChild(0), member);
        }
        return member.isInstance(node)
                || (!(node instanceof InlineMap) && childrenOf(node).anyMatch(child -> startsAtRoot(child, member)));
    }

    private static boolean reachesBeyondArguments(SpelNode node) {
        return node instanceof org.springframework.expression.spel.ast.TypeReference
                || node instanceof org.springframework.expression.spel.ast.BeanReference
                || node instanceof ConstructorReference
                || node instanceof FunctionReference
                || node instanceof Assign;
    }

    private static Stream<SpelNode> nodesOf(SpelNode node) {
        return Stream.concat(Stream.of(node), childrenOf(node).flatMap(LockKey::nodesOf));
    }

    private static Stream<SpelNode> childrenOf(SpelNode node) {
        return IntStream.range(0, node.getChildCount()).mapToObj(node::getChild);
    }
}
