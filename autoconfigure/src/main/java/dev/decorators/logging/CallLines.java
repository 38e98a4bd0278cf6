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
    private final boolean endsLater;

    CallLines(MethodRenderer renderer, DecoratedMethod method) {
        this.renderer = renderer;
        this.name = method.method().getName();
        this.parameters = method.parameterNames();
        this.parameterTypes = method.method().getParameterTypes();
        this.returnsNothing = method.outcome().valueType() == void.class;
        this.endsLater = method.outcome().kind() != Outcome.Kind.IMMEDIATE;
    }

    String name() {
        return name;
    }

    /** Whether the call ended because its caller lost interest, which is nobody's failure. */
    boolean isCancellation(@Nullable Throwable failure) {
        return endsLater && failure instanceof CancellationException;
    }

    /** Takes down the arguments as they are now. */
    Entry enter(Call call, Arguments shown) {
        CallRenderer values = renderer.forCall(call);
        for (int index = 0; shown != Arguments.NONE && index < parameters.size(); index++) {
            if (!parameterTypes[index].isPrimitive() && parameterTypes[index] != String.class) {
                values.argument(index);
            }
        }
        return new Entry(call, values, shown);
    }

    static String threw(Throwable failure) {
        return " threw " + nameOf(failure.getClass());
    }

    private static String nameOf(Class<?> actual) {
        Class<?> type = ClassUtils.getUserClass(actual);
        return type.getSimpleName().isEmpty() ? ClassUtils.getShortName(type) : type.getSimpleName();
    }

    /** How much a line says of the arguments. */
    enum Arguments {
        NONE,
        VALUES,
        TYPES_AND_VALUES
    }

    /** One call. The subscriptions of a reactive result share it, and may end on several threads at once. */
    final class Entry {

        private final Call call;
        private final CallRenderer values;
        private final Arguments shown;

        private Entry(Call call, CallRenderer values, Arguments shown) {
            this.call = call;
            this.values = values;
            this.shown = shown;
        }

        /** {@code sum(a=1, b=2)} between two texts. Ask for the ending first: it may show an argument to be secret. */
        String text(String before, String after) {
            if (!endsLater) {
                return join(before, after);
            }
            synchronized (this) {
                return join(before, after);
            }
        }

        /** What follows the call on a line: {@code -> 3}, {@code threw …} or {@code cancelled}. */
        String ending(@Nullable Object value, @Nullable Throwable failure) {
            if (!endsLater) {
                return describe(value, failure);
            }
            synchronized (this) {
                return describe(value, failure);
            }
        }

        private String join(String before, String after) {
            StringBuilder text =
                    new StringBuilder(96).append(before).append(name).append('(');
            if (shown == Arguments.NONE) {
                return text.append(parameters.isEmpty() ? ")" : "...)")
                        .append(after)
                        .toString();
            }
            for (int index = 0; index < parameters.size(); index++) {
                text.append(index == 0 ? "" : ", ");
                if (shown == Arguments.TYPES_AND_VALUES) {
                    Object value = call.arguments().get(index);
                    text.append(nameOf(value == null ? parameterTypes[index] : value.getClass()))
                            .append(' ');
                }
                text.append(parameters.get(index)).append('=').append(values.argument(index));
            }
            return text.append(')').append(after).toString();
        }

        private String describe(@Nullable Object value, @Nullable Throwable failure) {
            if (failure != null) {
                return isCancellation(failure) ? " cancelled" : " threw " + values.failure(failure);
            }
            if (value instanceof Outcome.Items items) {
                return " -> " + items.count() + (items.count() == 1 ? " item" : " items");
            }
            return returnsNothing ? " -> void" : " -> " + values.result(value);
        }
    }
}
