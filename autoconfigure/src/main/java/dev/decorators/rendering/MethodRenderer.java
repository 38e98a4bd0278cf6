package dev.decorators.rendering;

import dev.decorators.Call;
import dev.decorators.DecoratedMethod;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Knows which of one method's values are secret. Shared by all its calls and threads. */
public final class MethodRenderer {

    private final Values values;
    private final boolean[] secret;
    private final boolean[] unnamed;
    private final boolean secretResult;

    MethodRenderer(Values values, DecoratedMethod method) {
        this.values = values;
        List<String> names = method.parameterNames();
        this.secret = new boolean[names.size()];
        this.unnamed = new boolean[names.size()];
        this.secretResult = Shape.isMarked(method.method());
        List<Method> declarations = declarationsOf(method);
        for (int index = 0; index < names.size(); index++) {
            Parameter own = method.method().getParameters()[index];
            secret[index] = values.isSecret(names.get(index));
            for (Method declaration : declarations) {
                Parameter each = declaration.getParameters()[index];
                secret[index] |= Shape.isMarked(each) || values.isSecret(each.getName());
            }
            unnamed[index] = !own.isNamePresent() && names.get(index).equals(own.getName());
        }
    }

    /** Whether the parameter is secret in every call, by its mark or its name. */
    public boolean isSecret(int parameter) {
        return secret[parameter];
    }

    /** Whether the result is secret in every call, by the method's mark or its name. */
    public boolean isSecretResult() {
        return secretResult;
    }

    /** Whether a field, key or tag of this name is masked. */
    public boolean isSecretName(String name) {
        return values.isSecret(name);
    }

    /** Looks through the arguments for secrets, so ask only when something is to be written. */
    public CallRenderer forCall(Call call) {
        return new CallRenderer(values, this, call.arguments());
    }

    boolean isUnnamed(int parameter) {
        return unnamed[parameter];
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
        return Stream.concat(Stream.of(type), parents.flatMap(MethodRenderer::typesOf));
    }

    private static boolean mayOverride(Method method, Method other) {
        return other.getName().equals(method.getName())
                && other.getDeclaringClass() != method.getDeclaringClass()
                && other.getParameterCount() == method.getParameterCount()
                && IntStream.range(0, other.getParameterCount())
                        .allMatch(index ->
                                other.getParameterTypes()[index].isAssignableFrom(method.getParameterTypes()[index]));
    }
}
