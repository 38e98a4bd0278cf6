package dev.decorators.logging;

import dev.decorators.Call;
import dev.decorators.DecoratedMethod;
import dev.decorators.Outcome;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.util.ClassUtils;

/** Renders the calls of one method: its arguments, its result and its failures. */
final class Wording {

    private static final int SHORTEST_SECRET = 3;

    private final Renderer renderer;
    private final String name;
    private final List<Argument> parameters = new ArrayList<>();
    private final boolean maskedResult;
    private final boolean returnsNothing;
    private final boolean cancellable;

    Wording(Renderer renderer, DecoratedMethod method) {
        this.renderer = renderer;
        this.name = Line.escape(method.method().getName(), Integer.MAX_VALUE);
        this.maskedResult = AnnotatedElementUtils.hasAnnotation(method.method(), Masked.class);
        this.returnsNothing = method.outcome().valueType() == void.class;
        this.cancellable = method.outcome().kind() != Outcome.Kind.IMMEDIATE;
        List<String> names = method.parameterNames();
        List<Method> declarations = declarationsOf(method);
        for (int index = 0; index < names.size(); index++) {
            int position = index;
            Parameter own = method.method().getParameters()[index];
            boolean secret = renderer.isSecret(names.get(index))
                    || declarations.stream()
                            .map(declaration -> declaration.getParameters()[position])
                            .anyMatch(each ->
                                    each.isAnnotationPresent(Masked.class) || renderer.isSecret(each.getName()));
            boolean unnamed = !own.isNamePresent() && names.get(index).equals(own.getName());
            parameters.add(new Argument(names.get(index), own.getType(), secret, unnamed));
        }
    }

    String name() {
        return name;
    }

    boolean lacksNames() {
        return parameters.stream().anyMatch(Argument::unnamed);
    }

    /** Whether the call ended because its caller lost interest, which is nobody's failure. */
    boolean isCancellation(@Nullable Throwable failure) {
        return cancellable && failure instanceof CancellationException;
    }

    /** {@code sum(a=1, b=2)}, as the arguments are now. */
    Entry entry(Call call, boolean types) {
        List<String> secrets = new ArrayList<>(0);
        Consumer<@Nullable Object> masked = secret -> {
            if (secret instanceof String || secret instanceof Integer || secret instanceof Long) {
                secrets.add(secret.toString());
            }
        };
        StringBuilder text = new StringBuilder(name).append('(');
        List<@Nullable Object> values = call.arguments();
        for (int index = 0; index < values.size(); index++) {
            Argument parameter = parameters.get(index);
            Object value = values.get(index);
            text.append(index == 0 ? "" : ", ");
            if (types) {
                text.append(
                                value == null
                                        ? parameter.type.getSimpleName()
                                        : renderer.shapeOf(value).name())
                        .append(' ');
            }
            if (parameter.secret) {
                masked.accept(value);
            }
            text.append(parameter.name)
                    .append('=')
                    .append(parameter.secret ? Renderer.MASK : renderer.render(value, parameter.unnamed, masked));
        }
        return new Entry(text.append(')').toString(), secrets);
    }

    /** What follows the call on a line: {@code -> 3}, {@code threw …} or {@code cancelled}. */
    String ending(Entry entry, @Nullable Object value, @Nullable Throwable failure) {
        if (failure != null) {
            return isCancellation(failure) ? " cancelled" : threw(failure) + message(entry, failure);
        }
        if (value instanceof Outcome.Items items) {
            return " -> " + items.count() + (items.count() == 1 ? " item" : " items");
        }
        return " -> "
                + (returnsNothing
                        ? "void"
                        : maskedResult ? Renderer.MASK : renderer.render(value, false, secret -> {}));
    }

    static String threw(Throwable failure) {
        String type = failure.getClass().getSimpleName();
        return " threw " + (type.isEmpty() ? ClassUtils.getShortName(failure.getClass()) : type);
    }

    /** Messages like to quote the argument that they complain about. */
    private String message(Entry entry, Throwable failure) {
        String message;
        try {
            message = failure.getMessage();
        } catch (RuntimeException hostile) {
            return "";
        }
        if (message == null) {
            return "";
        }
        for (String secret : entry.secrets) {
            message = secret.length() < SHORTEST_SECRET ? message : message.replace(secret, Renderer.MASK);
        }
        return ": " + Line.escape(message, renderer.maxLength());
    }

    /** The method and what it may override. Taking an overload for one of those only masks too much. */
    private static List<Method> declarationsOf(DecoratedMethod decorated) {
        Method method = decorated.method();
        return typesOf(decorated.type())
                .flatMap(owner -> Arrays.stream(owner.getDeclaredMethods()))
                .filter(other -> other.equals(method) || mayOverride(method, other))
                .toList();
    }

    private static Stream<Class<?>> typesOf(Class<?> type) {
        Stream<Class<?>> parents =
                Stream.concat(Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()));
        return Stream.concat(Stream.of(type), parents.flatMap(Wording::typesOf));
    }

    private static boolean mayOverride(Method method, Method other) {
        return other.getName().equals(method.getName())
                && other.getDeclaringClass() != method.getDeclaringClass()
                && other.getParameterCount() == method.getParameterCount()
                && IntStream.range(0, other.getParameterCount())
                        .allMatch(index ->
                                other.getParameterTypes()[index].isAssignableFrom(method.getParameterTypes()[index]));
    }

    /**
     * A call as it was on entry.
     *
     * @param secrets the texts that were masked in it
     */
    record Entry(String text, List<String> secrets) {}

    private record Argument(String name, Class<?> type, boolean secret, boolean unnamed) {}
}
