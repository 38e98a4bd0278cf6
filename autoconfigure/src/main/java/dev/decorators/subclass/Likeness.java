package dev.decorators.subclass;

import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.lang.reflect.WildcardType;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.AnnotationVisitor;
import org.springframework.asm.ClassWriter;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;
import org.springframework.asm.Type;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.ReflectionUtils;

/**
 * Makes a subclass look like the user's class to reflection: annotations, generic types and the names of parameters.
 * Spring injects through an overriding method only if that is annotated, and aspects often read {@code getClass()}.
 */
final class Likeness {

    /** These would describe the subclass wrongly, are an error when it repeats them, or would then count twice. */
    private static final List<String> NOT_COPIED =
            List.of("kotlin.", "jakarta.validation.", "org.hibernate.validator.", "dev.decorators.weaving.");

    /** The same, by what marks them. */
    private static final Set<String> KINDS_NOT_COPIED =
            Set.of("jakarta.validation.Constraint", "org.springframework.messaging.handler.annotation.MessageMapping");

    private Likeness() {}

    /**
     * Starts a method that overrides the given one, in a subclass of {@code userClass}. It is synthetic, or those who
     * walk a bean's methods to register message listeners would find each twice.
     */
    static MethodVisitor declare(ClassWriter owner, Method method, Class<?> userClass) {
        int access = (method.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED))
                | Opcodes.ACC_SYNTHETIC
                | (method.isVarArgs() ? Opcodes.ACC_VARARGS : 0);
        MethodVisitor out = owner.visitMethod(
                access,
                method.getName(),
                Type.getMethodDescriptor(method),
                signatureOf(method, userClass),
                Arrays.stream(method.getExceptionTypes())
                        .map(Type::getInternalName)
                        .toArray(String[]::new));
        annotate(method.getDeclaredAnnotations(), type -> out.visitAnnotation(type, true));
        Parameter[] parameters = method.getParameters();
        for (int index = 0; index < parameters.length; index++) {
            int at = index;
            if (parameters[at].isNamePresent()) {
                out.visitParameter(parameters[at].getName(), 0);
            }
            annotate(parameters[at].getDeclaredAnnotations(), type -> out.visitParameterAnnotation(at, type, true));
        }
        return out;
    }

    /** @param start begins an annotation, given its descriptor */
    static void annotate(Annotation[] annotations, Function<String, AnnotationVisitor> start) {
        for (Annotation annotation : annotations) {
            if (isCopied(annotation.annotationType())) {
                write(annotation, start.apply(Type.getDescriptor(annotation.annotationType())));
            }
        }
    }

    private static boolean isCopied(Class<? extends Annotation> type) {
        Method value = ReflectionUtils.findMethod(type, "value");
        Class<?> element = value == null ? null : value.getReturnType().getComponentType();
        return NOT_COPIED.stream().noneMatch(type.getName()::startsWith)
                && Stream.of(type, element != null && element.isAnnotation() ? element : type)
                        .flatMap(each -> MergedAnnotations.from(each).stream())
                        .noneMatch(
                                meta -> KINDS_NOT_COPIED.contains(meta.getType().getName()));
    }

    private static void write(Annotation annotation, AnnotationVisitor out) {
        for (Method attribute : annotation.annotationType().getDeclaredMethods()) {
            if (Modifier.isAbstract(attribute.getModifiers())) {
                try {
                    ReflectionUtils.makeAccessible(attribute);
                    write(attribute.getName(), attribute.invoke(annotation), out);
                } catch (ReflectiveOperationException | RuntimeException namesMissingClass) {
                    // The user's own annotation fails on this attribute too, as @ConditionalOnClass may.
                }
            }
        }
        out.visitEnd();
    }

    private static void write(@Nullable String name, Object value, AnnotationVisitor out) {
        if (value instanceof Annotation nested) {
            write(nested, out.visitAnnotation(name, Type.getDescriptor(nested.annotationType())));
        } else if (value instanceof Enum<?> constant) {
            out.visitEnum(name, Type.getDescriptor(constant.getDeclaringClass()), constant.name());
        } else if (value instanceof Object[] array) {
            AnnotationVisitor elements = out.visitArray(name);
            Arrays.stream(array).forEach(element -> write(null, element, elements));
            elements.visitEnd();
        } else {
            out.visit(name, value instanceof Class<?> type ? Type.getType(type) : value);
        }
    }

    /** The subclass has no type variables, so each is written as what the user's class makes of it. */
    private static @Nullable String signatureOf(Method method, Class<?> userClass) {
        String signature = IntStream.range(0, method.getParameterCount())
                        .mapToObj(index -> signatureOf(
                                ResolvableType.forMethodParameter(method, index, userClass),
                                method.getParameterTypes()[index],
                                0))
                        .collect(Collectors.joining("", "(", ")"))
                + signatureOf(ResolvableType.forMethodReturnType(method, userClass), method.getReturnType(), 0);
        return signature.equals(Type.getMethodDescriptor(method)) ? null : signature;
    }

    private static String signatureOf(ResolvableType type, Class<?> erased, int depth) {
        Class<?> raw = type.resolve(erased);
        if (raw.isArray()) {
            return "[" + signatureOf(type.getComponentType(), raw.getComponentType(), depth);
        }
        String descriptor = Type.getDescriptor(raw);
        // A bound such as Comparable<T> may contain itself.
        if (type.getType() instanceof Class || !type.hasGenerics() || depth > 4) {
            return descriptor;
        }
        return Arrays.stream(type.getGenerics())
                .map(generic -> generic.resolve() == null
                        ? "*"
                        : boundOf(generic) + signatureOf(generic, Object.class, depth + 1))
                .collect(Collectors.joining("", descriptor.substring(0, descriptor.length() - 1) + "<", ">;"));
    }

    private static String boundOf(ResolvableType generic) {
        return generic.getType() instanceof WildcardType wildcard
                ? wildcard.getLowerBounds().length > 0 ? "-" : "+"
                : "";
    }
}
