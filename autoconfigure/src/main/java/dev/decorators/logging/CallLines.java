package dev.decorators.logging;

import dev.decorators.Call;
import dev.decorators.DecoratedMethod;
import dev.decorators.Outcome;
import dev.decorators.rendering.CallRenderer;
import dev.decorators.rendering.MethodRenderer;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** Words the lines about one method's calls: {@code sum(a=1, b=2) -> 3}. */
final class CallLines {

    private final MethodRenderer renderer;
    private final String name;
    private final List<String> parameters;
    private final Class<?>[] parameterTypes;
    private final boolean returnsNothing;
    private final boolean cancellable;

    CallLines(MethodRenderer renderer, DecoratedMethod method) {
        this.renderer = renderer;
        this.name = method.method().getName();
        this.parameters = method.parameterNames();
        this.parameterTypes = method.method().getParameterTypes();
        this.returnsNothing = method.outcome().valueType() == void.class;
        this.cancellable = method.outcome().kind() != Outcome.Kind.IMMEDIATE;
    }

    String name() {
        return name;
    }

    /** Whether the call ended because its caller lost interest, which is nobody's failure. */
    boolean isCancellation(@Nullable Throwable failure) {
        return cancellable && failure instanceof CancellationException;
    }

    /** {@code sum(a=1, b=2)}, as the arguments are now. */
    Entry entry(Call call, boolean types) {
        CallRenderer values = renderer.forCall(call);
        StringBuilder text = new StringBuilder(64).append(name).append('(');
        for (int index = 0; index < parameters.size(); index++) {
            text.append(index == 0 ? "" : ", ");
            if (types) {
                Object value = call.arguments().get(index);
                text.append(nameOf(value == null ? parameterTypes[index] : value.getClass()))
                        .append(' ');
            }
            text.append(parameters.get(index)).append('=').append(values.argument(index));
        }
        return new Entry(text.append(')').toString(), values);
    }

    /** {@code sum(...)}. */
    Entry entryWithoutArguments(Call call) {
        return new Entry(name + (parameters.isEmpty() ? "()" : "(...)"), renderer.forCall(call));
    }

    /** What follows the call on a line: {@code -> 3}, {@code threw …} or {@code cancelled}. */
    String ending(Entry entry, @Nullable Object value, @Nullable Throwable failure) {
        if (failure != null) {
            return isCancellation(failure) ? " cancelled" : " threw " + entry.values.failure(failure);
        }
        if (value instanceof Outcome.Items items) {
            return " -> " + items.count() + (items.count() == 1 ? " item" : " items");
        }
        return returnsNothing ? " -> void" : " -> " + entry.values.result(value);
    }

    static String threw(Throwable failure) {
        return " threw " + nameOf(failure.getClass());
    }

    private static String nameOf(Class<?> actual) {
        Class<?> type = ClassUtils.getUserClass(actual);
        return type.getSimpleName().isEmpty() ? ClassUtils.getShortName(type) : type.getSimpleName();
    }

    /** A call as it was on entry, and what renders its end. */
    record Entry(String text, CallRenderer values) {}
}
