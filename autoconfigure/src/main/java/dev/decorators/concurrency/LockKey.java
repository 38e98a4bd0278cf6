package dev.decorators.concurrency;

import dev.decorators.Call;
import dev.decorators.CannotDecorateException;
import dev.decorators.DecoratedMethod;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aot.generate.MethodReference;
import org.springframework.expression.EvaluationContext;
import org.springframework.expression.ParseException;
import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.ast.Assign;
import org.springframework.expression.spel.ast.CompoundExpression;
import org.springframework.expression.spel.ast.ConstructorReference;
import org.springframework.expression.spel.ast.FunctionReference;
import org.springframework.expression.spel.ast.InlineMap;
import org.springframework.expression.spel.ast.PropertyOrFieldReference;
import org.springframework.expression.spel.ast.VariableReference;
import org.springframework.expression.spel.standard.SpelExpression;
import org.springframework.expression.spel.standard.SpelExpressionParser;
import org.springframework.expression.spel.support.SimpleEvaluationContext;
import org.springframework.util.ClassUtils;

/** The expression in {@link Locked#key}. It is parsed once, from the annotation; arguments are only ever its data. */
final class LockKey {

    private final String method;
    private final List<String> names;
    private final SpelExpression expression;

    LockKey(String source, DecoratedMethod method) {
        this.method = method.name();
        this.names = method.parameterNames();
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
        if (variables.isEmpty() || !names.containsAll(variables) || readsRoot(expression.getAST())) {
            throw new CannotDecorateException(
                    "key = \"" + source + "\" names no parameter, or something that is none", cure);
        }
        if (nodes.stream().anyMatch(LockKey::reachesBeyondArguments)) {
            throw new CannotDecorateException(
                    "key = \"" + source + "\" uses a type, a bean, a function or an assignment", cure);
        }
    }

    /** Whole numbers count by value, so that an {@code int} in one method meets the {@code long} in another. */
    @Nullable
    Object valueOf(Call call) {
        EvaluationContext context = SimpleEvaluationContext.forReadOnlyDataBinding()
                .withInstanceMethods()
                .build();
        List<@Nullable Object> arguments = call.arguments();
        for (int index = 0; index < names.size(); index++) {
            context.setVariable(names.get(index), arguments.get(index));
        }
        Object value = expression.getValue(context);
        return value instanceof Integer || value instanceof Short || value instanceof Byte
                ? (Object) ((Number) value).longValue()
                : value;
    }

    /** The key as text that other machines arrive at too. */
    String textOf(Call call) {
        Object value = valueOf(call);
        if (value != null && value.getClass().isArray()) {
            return Arrays.deepToString(new Object[] {value});
        }
        if (value != null && ClassUtils.getMethod(value.getClass(), "toString").getDeclaringClass() == Object.class) {
            throw new IllegalArgumentException("The key of @Locked on " + method + " is a "
                    + value.getClass().getName()
                    + ", whose text differs between machines. Give it a toString, or use its id as the key.");
        }
        return String.valueOf(value);
    }

    /** A bare name is a property of the root object, and there is none: the {@code #} was forgotten. */
    private static boolean readsRoot(SpelNode node) {
        if (node instanceof CompoundExpression) {
            return readsRoot(node.getChild(0));
        }
        return node instanceof PropertyOrFieldReference
                || node instanceof MethodReference
                || (!(node instanceof InlineMap) && childrenOf(node).anyMatch(LockKey::readsRoot));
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
