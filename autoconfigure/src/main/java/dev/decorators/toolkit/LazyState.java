package dev.decorators.toolkit;

import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Recognises what would run a query if it were looked at, without depending on any persistence library. */
public final class LazyState {

    private static final Set<String> PROXIES = Set.of(
            "org.hibernate.proxy.HibernateProxy",
            "org.springframework.aop.SpringProxy",
            "org.springframework.cglib.proxy.Factory");

    /** The interface of a lazy collection, and its method that tells whether it is loaded. */
    private static final Map<String, String> COLLECTIONS = Map.of(
            "org.hibernate.collection.spi.PersistentCollection", "wasInitialized",
            "org.eclipse.persistence.indirection.IndirectContainer", "isInstantiated");

    private static final boolean JPA =
            ClassUtils.isPresent("jakarta.persistence.Entity", LazyState.class.getClassLoader());

    private LazyState() {}

    /** Whether the class is a generated proxy, whose methods may do anything and whose fields are empty. */
    public static boolean isProxy(Class<?> type) {
        return Proxy.isProxyClass(type) || PROXIES.stream().anyMatch(name -> Supertypes.includes(type, name));
    }

    /** Whether the class is a JPA entity. */
    public static boolean isEntity(Class<?> type) {
        return MergedAnnotations.from(type).isPresent("jakarta.persistence.Entity");
    }

    /** Whether iterating over the collection or map would load it. */
    public static boolean isUnloaded(Object container) {
        Class<?> type = container.getClass();
        if (!JPA || type.isArray()) {
            return false;
        }
        if (type.getClassLoader() == null) {
            Object wrapped = isWrapper(type) ? Unwrapper.contentOf(container) : null;
            return wrapped != null && isUnloaded(wrapped);
        }
        for (Map.Entry<String, String> lazy : COLLECTIONS.entrySet()) {
            Method loaded = ReflectionUtils.findMethod(type, lazy.getValue());
            if (loaded != null && Supertypes.includes(type, lazy.getKey())) {
                return Boolean.FALSE.equals(ReflectionUtils.invokeMethod(loaded, container));
            }
        }
        return false;
    }

    private static boolean isWrapper(Class<?> type) {
        return Stream.of("Unmodifiable", "Synchronized", "Checked")
                .anyMatch(kind -> type.getName().startsWith("java.util.Collections$" + kind));
    }

    /**
     * Finds what {@code Collections.unmodifiableList} and its kin wrap, which entities often return. Reflection may not
     * read their field, but serialization offers its value for replacement. Nothing is written.
     */
    private static final class Unwrapper extends ObjectOutputStream {

        private @Nullable Object content;

        private Unwrapper() throws IOException {
            super(OutputStream.nullOutputStream());
            enableReplaceObject(true);
        }

        static @Nullable Object contentOf(Object wrapper) {
            try (Unwrapper unwrapper = new Unwrapper()) {
                unwrapper.writeObject(wrapper);
                return unwrapper.content;
            } catch (IOException notSerializable) {
                return null;
            }
        }

        @Override
        protected @Nullable Object replaceObject(Object object) {
            if (isWrapper(object.getClass())) {
                return object;
            }
            if (content == null && (object instanceof Collection || object instanceof Map)) {
                content = object;
            }
            return null;
        }
    }
}
