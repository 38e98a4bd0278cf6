package dev.decorators.rendering;

import dev.decorators.toolkit.LazyState;
import dev.decorators.toolkit.Supertypes;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.KotlinDetector;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.function.SingletonSupplier;

/**
 * What rendering needs to know about a class. Worked out once per class.
 *
 * @param parts the fields that can be read, those of a superclass first
 * @param complete whether {@code parts} is all of them
 * @param ownText whether it has a {@code toString} other than one of the JDK
 */
record Shape(
        Form form,
        String name,
        List<Part> parts,
        boolean complete,
        boolean ownText,
        Supplier<ToStringCode> code,
        FrameworkViews.@Nullable View view) {

    private static final int MAX_BITS = 4_000;

    private static final List<String> VALUES = List.of(("lang.Number lang.Boolean lang.Character lang.Class util.UUID"
                    + " util.Date util.Locale util.Currency util.TimeZone util.OptionalInt util.OptionalLong"
                    + " util.OptionalDouble util.regex.Pattern util.concurrent.atomic.AtomicBoolean nio.file.Path"
                    + " nio.charset.Charset io.File net.InetAddress net.InetSocketAddress net.URI net.URL time.Clock")
            .split(" "));

    /** Whatever class implements one of these, looking at it might use it up or show a key. */
    private static final Set<String> NEVER_LOOKED_AT = Set.of(
            "java.util.Iterator",
            "java.util.Enumeration",
            "java.util.stream.BaseStream",
            "java.util.concurrent.Future",
            "java.io.InputStream",
            "java.io.OutputStream",
            "java.io.Reader",
            "java.io.Writer",
            "java.sql.Wrapper",
            "java.sql.Blob",
            "java.sql.Clob",
            "java.security.Key");

    /** Their collections print all their elements. Anybody else's {@code toString} may leave some out on purpose. */
    private static final List<String> LIBRARIES = List.of(("org.springframework. org.hibernate. org.apache."
                    + " org.eclipse. org.bson. kotlin. kotlinx. scala. com.google.common. io.vavr.")
            .split(" "));

    static Shape of(Class<?> actual, SecretNames names) {
        boolean proxy = LazyState.isProxy(actual);
        Class<?> type = ClassUtils.getUserClass(actual);
        Supplier<ToStringCode> code = SingletonSupplier.of(() -> new ToStringCode(type));
        FrameworkViews.View view = proxy ? null : FrameworkViews.of(type);
        if (view != null) {
            return new Shape(Form.VIEW, view.name(), List.of(), false, false, code, view);
        }
        try {
            Class<?> author = type.isArray()
                    ? Object.class
                    : ClassUtils.getMethod(type, "toString").getDeclaringClass();
            Form form = proxy ? Form.OPAQUE : formOf(type, author);
            List<Part> parts = new ArrayList<>();
            boolean complete = (form == Form.OBJECT || form == Form.THROWABLE) && addParts(type, type, names, parts);
            // The compiler's toString for a record is final. We write the same, with quotes round text.
            boolean generated = form == Form.OBJECT
                    && type.isRecord()
                    && complete
                    && Modifier.isFinal(ClassUtils.getMethod(type, "toString").getModifiers())
                    && !code.get().isHandWritten();
            if (form == Form.OBJECT
                    && !generated
                    && isDataClass(type)
                    && !code.get().isHandWritten()) {
                form = Form.DATA_CLASS;
            }
            return new Shape(
                    generated ? Form.RECORD : form, nameOf(type), parts, complete, !isOfJdk(author), code, null);
        } catch (LinkageError refersToMissingClass) {
            return new Shape(Form.OPAQUE, ClassUtils.getShortName(type), List.of(), false, false, code, null);
        }
    }

    /** A lambda, a JDK proxy or an anonymous class goes by what it implements. */
    static String nameOf(Class<?> actual) {
        Class<?> type = ClassUtils.getUserClass(actual);
        if (!type.isHidden() && !type.isAnonymousClass() && !Proxy.isProxyClass(type)) {
            return type.getSimpleName();
        }
        return nameOf(type.getInterfaces().length > 0 ? type.getInterfaces()[0] : type.getSuperclass());
    }

    /** The field that is marked as the id, as one of Spring Data's documents and aggregates has. */
    @Nullable
    Part idPart() {
        for (Part part : parts) {
            if (part.id) {
                return part;
            }
        }
        return null;
    }

    static boolean isOfJdk(Class<?> type) {
        return type.getClassLoader() == null || type.getClassLoader() == ClassLoader.getPlatformClassLoader();
    }

    static boolean isContainer(Class<?> type) {
        return type.isArray()
                || Collection.class.isAssignableFrom(type)
                || Map.class.isAssignableFrom(type)
                || Map.Entry.class.isAssignableFrom(type)
                || type == Optional.class
                || AtomicReference.class.isAssignableFrom(type);
    }

    /** Printing a number takes more than linear time. */
    static boolean isHugeNumber(Object value) {
        Object digits = value instanceof BigDecimal decimal ? decimal.unscaledValue() : value;
        return digits instanceof BigInteger integer && integer.bitLength() > MAX_BITS;
    }

    private static Form formOf(Class<?> type, Class<?> author) {
        if (Enum.class.isAssignableFrom(type)) {
            return Form.ENUM;
        }
        if (type == byte[].class || type == char[].class) {
            return Form.RAW;
        }
        if (Throwable.class.isAssignableFrom(type)) {
            return Form.THROWABLE;
        }
        if (isContainer(type)) {
            boolean printsAll = isOfJdk(author) || LIBRARIES.stream().anyMatch(author.getName()::startsWith);
            return printsAll ? Form.CONTAINER : Form.OBJECT;
        }
        if (type.isHidden() || NEVER_LOOKED_AT.stream().anyMatch(name -> Supertypes.includes(type, name))) {
            return Form.OPAQUE;
        }
        if (!isOfJdk(type)) {
            return Form.OBJECT;
        }
        if (CharSequence.class.isAssignableFrom(type)) {
            return Form.TEXT;
        }
        boolean value = type.getPackageName().equals("java.time")
                || VALUES.stream().anyMatch(name -> Supertypes.includes(type, "java." + name));
        return value ? Form.VALUE : Form.OPAQUE;
    }

    private static boolean isDataClass(Class<?> type) {
        return KotlinDetector.isKotlinType(type)
                && ReflectionUtils.findMethod(type, "component1") != null
                && Stream.of(type.getDeclaredMethods())
                        .anyMatch(method -> method.getName().equals("toString"));
    }

    /** Returns whether all could be read. */
    private static boolean addParts(@Nullable Class<?> owner, Class<?> type, SecretNames names, List<Part> parts) {
        if (owner == null) {
            return true;
        }
        boolean complete = addParts(owner.getSuperclass(), type, names, parts);
        // In a class called Password or ApiToken, the secret is what has no better name than "value".
        boolean wrapper = names.of(type.getSimpleName()).hidesAny(String.class);
        for (Field field : owner.getDeclaredFields()) {
            if (Modifier.isStatic(field.getModifiers())
                    || field.getName().startsWith("$$")
                    || field.getName().startsWith("ajc$")) {
                continue;
            }
            if (isOfJdk(owner) || !field.trySetAccessible()) {
                complete = false;
                continue;
            }
            boolean id = Marks.isId(field, type);
            boolean wrapped = wrapper
                    && (SecretNames.isVague(field.getName())
                            || (id
                                    && !Number.class.isAssignableFrom(
                                            ClassUtils.resolvePrimitiveIfNecessary(field.getType()))));
            parts.add(new Part(field, Marks.of(field, type, names).or(wrapped ? Secrecy.NAMED : Secrecy.NONE), id));
        }
        return complete;
    }

    enum Form {
        TEXT,
        /** A JDK class whose {@code toString} is its value. */
        VALUE,
        ENUM,
        /** Bytes or characters, whose own {@code toString} shows nothing of them. */
        RAW,
        THROWABLE,
        CONTAINER,
        /** One whose {@code toString} is the compiler's. */
        RECORD,
        /** The same in Kotlin. */
        DATA_CLASS,
        OBJECT,
        /** One of {@link FrameworkViews}. */
        VIEW,
        /** Streams, futures, proxies and all else that we cannot look into, or that looking into might change. */
        OPAQUE;

        boolean isSingleValue() {
            return compareTo(RAW) <= 0;
        }
    }

    record Part(Field field, Secrecy secrecy, boolean id) {}
}
