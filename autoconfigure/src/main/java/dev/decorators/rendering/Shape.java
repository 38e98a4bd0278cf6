package dev.decorators.rendering;

import dev.decorators.toolkit.LazyState;
import java.io.File;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.net.InetAddress;
import java.net.URI;
import java.net.URL;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Currency;
import java.util.Date;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.StringUtils;

/**
 * What rendering needs to know about a class. Worked out once per class.
 *
 * @param parts the fields that can be read
 * @param ownText whether somebody wrote a {@code toString} for it
 * @param complete whether {@code parts} is all that such a method could show
 */
record Shape(Form form, String name, List<Part> parts, boolean ownText, boolean complete) {

    private static final List<Class<?>> VALUES = List.of(
            Number.class,
            Boolean.class,
            Character.class,
            UUID.class,
            Date.class,
            Locale.class,
            Currency.class,
            Class.class,
            Path.class,
            File.class,
            Charset.class,
            InetAddress.class,
            Pattern.class,
            OptionalInt.class,
            OptionalLong.class,
            OptionalDouble.class,
            AtomicBoolean.class);

    static Shape of(Class<?> type, SecretNames secrets) {
        String name = type.getSimpleName().isEmpty() || type.isHidden()
                ? ClassUtils.getShortName(type)
                : type.getSimpleName();
        Form form = formOf(type);
        if (form != Form.OBJECT) {
            return new Shape(form, name, List.of(), false, false);
        }
        List<Part> parts = new ArrayList<>();
        boolean complete = !LazyState.isEntity(type);
        for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
            for (Field field : owner.getDeclaredFields()) {
                if (Modifier.isStatic(field.getModifiers())) {
                    continue;
                }
                if (field.getName().startsWith("$$_") || !field.trySetAccessible()) {
                    complete = false;
                } else {
                    parts.add(new Part(field, secrets.isSecret(field.getName()) || isMasked(field, type)));
                }
            }
        }
        Method toString = ClassUtils.getMethod(type, "toString");
        // The compiler's toString for a record is final. We write the same, with quotes round text.
        boolean generated = type.isRecord() && Modifier.isFinal(toString.getModifiers());
        return new Shape(
                generated ? Form.RECORD : form, name, parts, toString.getDeclaringClass() != Object.class, complete);
    }

    boolean hasSecretPart() {
        return parts.stream().anyMatch(Part::secret);
    }

    private static Form formOf(Class<?> type) {
        boolean jdk = type.getClassLoader() == null || type.getClassLoader() == ClassLoader.getPlatformClassLoader();
        if (LazyState.isProxy(type)) {
            return Form.OPAQUE;
        }
        if (Enum.class.isAssignableFrom(type)) {
            return Form.ENUM;
        }
        if (type.isArray() || Collection.class.isAssignableFrom(type) || Map.class.isAssignableFrom(type)) {
            return Form.CONTAINER;
        }
        if (Throwable.class.isAssignableFrom(type)) {
            return Form.THROWABLE;
        }
        if (!jdk) {
            return Form.OBJECT;
        }
        if (CharSequence.class.isAssignableFrom(type)) {
            return Form.TEXT;
        }
        if (type == URI.class || type == URL.class) {
            return Form.ADDRESS;
        }
        if (type == Optional.class || type == AtomicReference.class || Map.Entry.class.isAssignableFrom(type)) {
            return Form.CONTAINER;
        }
        boolean value = type.getPackageName().equals("java.time")
                || VALUES.stream().anyMatch(known -> known.isAssignableFrom(type));
        return value ? Form.VALUE : Form.OPAQUE;
    }

    /** Kotlin puts an annotation written in a constructor on the parameter, and Java users put it on the getter. */
    private static boolean isMasked(Field field, Class<?> type) {
        String name = field.getName();
        return isMarked(field)
                || Stream.of(name, "get" + StringUtils.capitalize(name), "is" + StringUtils.capitalize(name))
                        .map(getter -> ReflectionUtils.findMethod(type, getter))
                        .anyMatch(getter -> getter != null && isMarked(getter))
                || Arrays.stream(field.getDeclaringClass().getDeclaredConstructors())
                        .flatMap(constructor -> Arrays.stream(constructor.getParameters()))
                        .anyMatch(parameter -> isMarked(parameter)
                                && (parameter.isNamePresent()
                                        ? parameter.getName().equals(name)
                                        : parameter.getType() == field.getType()));
    }

    static boolean isMarked(java.lang.reflect.AnnotatedElement element) {
        return MergedAnnotations.from(element, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY)
                .isPresent("dev.decorators.logging.Masked");
    }

    enum Form {
        TEXT,
        /** A JDK class whose {@code toString} is harmless. */
        VALUE,
        ADDRESS,
        ENUM,
        THROWABLE,
        CONTAINER,
        RECORD,
        OBJECT,
        /** Streams, futures, proxies and all else that we cannot look into, or that looking into might change. */
        OPAQUE
    }

    record Part(Field field, boolean secret) {

        @Nullable
        Object of(Object owner) {
            return ReflectionUtils.getField(field, owner);
        }
    }
}
