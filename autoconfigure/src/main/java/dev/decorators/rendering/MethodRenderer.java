package dev.decorators.rendering;

import dev.decorators.Call;
import dev.decorators.DecoratedMethod;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Knows which of one method's values are secret. Shared by all its calls and threads. */
public final class MethodRenderer {

    private final LoggedProperties properties;
    private final Shapes shapes;
    private final SecretNames names;
    private final Class<?>[] types;
    private final Secrecy[] parameters;
    private final Secrecy result;
    private final Class<?> resultType;

    /** For {@code set(String name, String value)}: the parameters that may name a secret, and those that would be it. */
    private final int[] naming;

    private final boolean[] named;

    /** Whether they may name the result too, as in {@code getHeader(String name)}. */
    private final boolean looksUp;

    MethodRenderer(LoggedProperties properties, Shapes shapes, DecoratedMethod method) {
        this.properties = properties;
        this.shapes = shapes;
        this.names = shapes.names();
        this.types = method.method().getParameterTypes();
        List<String> parameterNames = method.parameterNames();
        List<Method> declarations = new ArrayList<>(method.declarations());
        declarations.add(method.method());
        this.parameters = new Secrecy[parameterNames.size()];
        this.named = new boolean[parameters.length];
        for (int index = 0; index < parameters.length; index++) {
            parameters[index] = secrecyOf(method, declarations, index);
            named[index] = names.holdsValue(parameterNames.get(index));
        }
        this.naming = IntStream.range(0, parameters.length)
                .filter(index -> names.holdsName(parameterNames.get(index)))
                .toArray();
        this.result = declarations.stream().anyMatch(Marks::isNeverShown)
                ? Secrecy.MARKED
                : names.ofResult(method.method().getName());
        this.looksUp = SecretNames.isLookup(method.method().getName());
        this.resultType = method.outcome().valueType();
    }

    /** Whether the parameter is secret in every call, by its mark or its name. */
    public boolean isSecret(int parameter) {
        return parameters[parameter].hidesAny(types[parameter]);
    }

    /** Whether the result is secret in every call, by the method's mark or its name. */
    public boolean isSecretResult() {
        return result.hidesAny(resultType) || (result == Secrecy.IF_TEXT && resultType == String.class);
    }

    /** Whether text in a field, key or tag of this name is masked. */
    public boolean isSecretName(String name) {
        return names.of(name).hidesAny(String.class);
    }

    /** Looks through the arguments for secrets, so ask only when something is to be written. */
    public CallRenderer forCall(Call call) {
        return new CallRenderer(this, new CallSecrets(shapes, properties.maxLength()), call);
    }

    Secrecy ofArgument(int index, List<@Nullable Object> arguments) {
        Secrecy secrecy = parameters[index];
        for (int other = 0; named[index] && other < naming.length; other++) {
            secrecy = secrecy.or(names.ofKey(arguments.get(naming[other])));
        }
        return secrecy;
    }

    Secrecy ofResult(List<@Nullable Object> arguments) {
        for (int other = 0; looksUp && other < naming.length; other++) {
            if (names.ofKey(arguments.get(naming[other])).hidesAny(String.class)) {
                return result.or(Secrecy.IF_TEXT);
            }
        }
        return result;
    }

    boolean showsAllFields() {
        return properties.allFields();
    }

    private Secrecy secrecyOf(DecoratedMethod method, List<Method> declarations, int index) {
        String name = method.parameterNames().get(index);
        Parameter own = method.method().getParameters()[index];
        Secrecy secrecy = !own.isNamePresent() && name.equals(own.getName()) ? Secrecy.IF_TEXT : names.of(name);
        for (Method declaration : declarations) {
            Parameter parameter = declaration.getParameters()[index];
            secrecy = secrecy.or(Marks.of(parameter, names));
        }
        // What setPassword(value) and findByToken(t) are given.
        boolean namedByMethod =
                SecretNames.isVague(name) && isSecretName(method.method().getName());
        return namedByMethod ? secrecy.or(parameters.length == 1 ? Secrecy.NAMED : Secrecy.IF_TEXT) : secrecy;
    }
}
