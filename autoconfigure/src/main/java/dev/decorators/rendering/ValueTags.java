package dev.decorators.rendering;

import static java.util.Objects.requireNonNull;

import dev.decorators.Call;
import dev.decorators.DecoratedMethod;
import dev.decorators.Outcome;
import dev.decorators.toolkit.LazyState;
import io.micrometer.common.annotation.NoOpValueResolver;
import io.micrometer.common.annotation.ValueExpressionResolver;
import io.micrometer.common.annotation.ValueResolver;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.BeanInstantiationException;
import org.springframework.beans.BeanUtils;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.core.annotation.AnnotationUtils;
import org.springframework.expression.EvaluationContext;
import org.springframework.expression.Expression;
import org.springframework.expression.ParseException;
import org.springframework.expression.spel.standard.SpelExpressionParser;
import org.springframework.expression.spel.support.SimpleEvaluationContext;
import org.springframework.util.function.SingletonSupplier;

/**
 * Makes tags from a method's arguments and result, as Micrometer's {@code @MeterTag} and {@code @ObservationKeyValue}
 * ask, but never from a secret.
 *
 * <pre>{@code
 * ValueTags tags = ValueTags.of(MeterTag.class, method, renderer, beans);    // in decorate
 * tags.forCall(call).ofArguments().forEach(tag -> ...);                      // in the invoker
 * }</pre>
 *
 * <p>A tag that would always be secret is left out and reported. A value that turns out to be secret becomes
 * {@link Renderer#MASK}. One that is {@code null} or cannot be worked out is empty, so a meter keeps its keys.
 */
public final class ValueTags {

    private static final Logger LOG = LoggerFactory.getLogger(ValueTags.class);
    private static final int RESULT = -1;
    private static final ValueTags NONE = new ValueTags(null, List.of(), "");

    private final @Nullable MethodRenderer renderer;
    private final List<Source> sources;
    private final String method;
    private final AtomicBoolean reported = new AtomicBoolean();

    private ValueTags(@Nullable MethodRenderer renderer, List<Source> sources, String method) {
        this.renderer = renderer;
        this.sources = sources;
        this.method = method;
    }

    /**
     * Finds the tags on the method and on what it overrides. Of two with one key, the nearer counts.
     *
     * @param type an annotation with Micrometer's {@code value}, {@code key}, {@code expression} and {@code resolver}
     */
    public static ValueTags of(
            Class<? extends Annotation> type, DecoratedMethod method, Renderer renderer, ListableBeanFactory beans) {
        Map<String, Declared> byKey = new LinkedHashMap<>();
        for (Method declaration : method.declarations()) {
            Parameter[] parameters = declaration.getParameters();
            for (int index = RESULT; index < parameters.length; index++) {
                AnnotatedElement element = index == RESULT ? declaration : parameters[index];
                for (Annotation annotation : element.getAnnotationsByType(type)) {
                    Declared declared = new Declared(annotation, index);
                    byKey.putIfAbsent(declared.key(method), declared);
                }
            }
        }
        if (byKey.isEmpty()) {
            return NONE;
        }
        MethodRenderer secrets = renderer.forMethod(method);
        List<Source> sources = new ArrayList<>();
        byKey.forEach((key, declared) -> {
            String leftOut = "leaves out the tag " + key + ", because ";
            if (declared.isSecret(key, secrets)) {
                method.reportMisuse(
                        leftOut + "it would show a secret",
                        "Remove @" + type.getSimpleName() + " there. If the value is no secret, rename it.");
                return;
            }
            try {
                sources.add(new Source(key, declared, declared.reader(beans)));
            } catch (ParseException | BeanInstantiationException unusable) {
                method.reportMisuse(
                        leftOut + "its value cannot be worked out: " + unusable.getMessage(),
                        "Correct the expression, or declare the resolver as a bean.");
            }
        });
        return new ValueTags(secrets, List.copyOf(sources), method.name());
    }

    /** Whether there are no tags to make. */
    public boolean isEmpty() {
        return sources.isEmpty();
    }

    /** The tags of one call, or of one subscription. */
    public OfCall forCall(Call call) {
        return new OfCall(call.arguments(), renderer == null ? null : renderer.forCall(call));
    }

    /**
     * A key and its value.
     *
     * @param annotation what asked for it
     */
    public record Tag(String key, String value, Annotation annotation) {}

    /** Reads the values of one call. It never throws. */
    public final class OfCall {

        private final List<@Nullable Object> arguments;
        private final @Nullable CallRenderer secrets;

        private OfCall(List<@Nullable Object> arguments, @Nullable CallRenderer secrets) {
            this.arguments = arguments;
            this.secrets = secrets;
        }

        /** The tags of the parameters. */
        public List<Tag> ofArguments() {
            return sources.stream()
                    .filter(source -> source.declared.index != RESULT)
                    .map(source -> tag(source, arguments.get(source.declared.index)))
                    .toList();
        }

        /** The tags of the method itself, given what it yielded. A stream's values are not kept, so it has none. */
        public List<Tag> ofResult(@Nullable Object value) {
            return sources.stream()
                    .filter(source -> source.declared.index == RESULT)
                    .map(source -> tag(source, value instanceof Outcome.Items ? null : value))
                    .toList();
        }

        private Tag tag(Source source, @Nullable Object value) {
            CallRenderer line = requireNonNull(secrets);
            String text = null;
            try {
                text = source.reader != null ? source.reader.apply(value) : plain(value, line);
            } catch (RuntimeException fault) {
                if (value != null && reported.compareAndSet(false, true)) {
                    // The message may quote the value, and a result's secrets are not known as text.
                    LOG.warn(
                            "The tag {} of {} is left empty after a {}. Later faults are not reported.",
                            source.key,
                            method,
                            fault.getClass().getName());
                }
            }
            String shown = text == null ? "" : isSecret(source, value, text, line) ? Renderer.MASK : text;
            return new Tag(source.key, shown, source.declared.annotation);
        }
    }

    private static @Nullable String plain(@Nullable Object value, CallRenderer line) {
        if (value == null) {
            return null;
        }
        // An entity's own text may load what it refers to.
        return LazyState.isUnloaded(value) || LazyState.isEntity(value.getClass())
                ? line.value(value)
                : value.toString();
    }

    private static boolean isSecret(Source source, @Nullable Object value, String text, CallRenderer line) {
        // Some values are secret only in this call, as is what header("Authorization") returns.
        int index = source.declared.index;
        String logged = index == RESULT ? line.result(value) : line.argument(index);
        if (logged.equals(Renderer.MASK) || line.isSecret(text)) {
            return true;
        }
        if (source.reader == null || value instanceof CharSequence) {
            return line.isSecret(value);
        }
        // The renderer knows the secrets of the arguments by their text. Of a result, trust only what it would show.
        return index == RESULT && line.isSecret(value) && !line.value(value).contains(text);
    }

    /** A tag that is in force. Without a reader, its value is the object's own text. */
    private record Source(
            String key, Declared declared, @Nullable Function<@Nullable Object, @Nullable String> reader) {}

    /** An annotation on the parameter with this index, or on the method. */
    private record Declared(Annotation annotation, int index) {

        String key(DecoratedMethod method) {
            return Stream.of(text("value"), text("key"))
                    .filter(key -> !key.isBlank())
                    .findFirst()
                    .orElseGet(() ->
                            index == RESULT ? "result" : method.parameterNames().get(index));
        }

        boolean isSecret(String key, MethodRenderer secrets) {
            String withoutLiterals = text("expression").replaceAll("'[^']*'", " ");
            return (index == RESULT ? secrets.isSecretResult() : secrets.isSecret(index))
                    || secrets.isSecretName(key)
                    || Stream.of(withoutLiterals.split("\\W+")).anyMatch(secrets::isSecretName);
        }

        /** Beans are asked for at the first call: they may depend on the bean that is being decorated. */
        @Nullable
        Function<@Nullable Object, @Nullable String> reader(ListableBeanFactory beans) {
            Class<? extends ValueResolver> type = ((Class<?>)
                            requireNonNull(AnnotationUtils.getValue(annotation, "resolver")))
                    .asSubclass(ValueResolver.class);
            if (type != NoOpValueResolver.class) {
                SingletonSupplier<ValueResolver> resolver = exists(beans, type)
                        ? SingletonSupplier.of(() -> beans.getBean(type))
                        : SingletonSupplier.<ValueResolver>of(BeanUtils.instantiateClass(type));
                return value -> resolver.obtain().resolve(value);
            }
            String expression = text("expression");
            if (expression.isBlank()) {
                return null;
            }
            if (exists(beans, ValueExpressionResolver.class)) {
                SingletonSupplier<ValueExpressionResolver> resolver =
                        SingletonSupplier.of(() -> beans.getBean(ValueExpressionResolver.class));
                return value -> resolver.obtain().resolve(expression, value);
            }
            Expression parsed = new SpelExpressionParser().parseExpression(expression);
            EvaluationContext context =
                    SimpleEvaluationContext.forReadOnlyDataBinding().build();
            return value -> parsed.getValue(context, value, String.class);
        }

        private String text(String attribute) {
            return String.valueOf(AnnotationUtils.getValue(annotation, attribute));
        }

        private static boolean exists(ListableBeanFactory beans, Class<?> type) {
            return BeanFactoryUtils.beanNamesForTypeIncludingAncestors(beans, type, true, false).length > 0;
        }
    }
}
