package dev.decorators.toolkit;

import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.lang.reflect.Proxy;
import java.util.Collection;
import java.util.Map;
import java.util.RandomAccess;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** Recognises what would run a query if it were looked at, without depending on any persistence library. */
public final class LazyState {

    private static final Set<String> PROXIES = Set.of(
            "org.hibernate.proxy.HibernateProxy",
            "org.springframework.aop.SpringProxy",
            "org.springframework.cglib.proxy.Factory");

    private static final boolean JPA =
            ClassUtils.isPresent("jakarta.persistence.Entity", LazyState.class.getClassLoader());

    private static final boolean ECLIPSELINK = ClassUtils.isPresent(
            "org.eclipse.persistence.indirection.IndirectContainer", LazyState.class.getClassLoader());

    private LazyState() {}

    /** Whether the class is a generated proxy, whose methods may do anything and whose fields are empty. */
    public static boolean isProxy(Class<?> type) {
        return Proxy.isProxyClass(type) || PROXIES.stream().anyMatch(name -> Supertypes.includes(type, name));
    }

    /** Whether the class is a JPA entity, or extends one as its proxies do. */
    public static boolean isEntity(Class<?> type) {
        return EntityType.of(type) != null;
    }

    /**
     * The class of an entity, or of the one that a Hibernate proxy stands for; {@code null} for any other value. Until
     * it is loaded, a proxy knows only the class that its association declares, which may be a superclass.
     */
    public static @Nullable Class<?> entityClassOf(Object value) {
        Object entity = unproxied(value);
        Laziness.Proxied proxy = Laziness.of(entity).proxy();
        if (proxy != null) {
            return (Class<?>) proxy.ask(proxy.type(), entity);
        }
        EntityType type = EntityType.of(entity.getClass());
        return type == null ? null : type.type();
    }

    /**
     * The id of an entity or of a Hibernate proxy, which is the same for both; {@code null} if it has none yet, or is
     * neither. An id of several attributes is a map, sorted by their names.
     */
    public static @Nullable Object idOf(Object value) {
        EntityType type = EntityType.of(value.getClass());
        Laziness.Proxied proxy = Laziness.of(value).proxy();
        if (proxy == null) {
            return type == null ? null : type.idOf(value);
        }
        Object id = proxy.ask(proxy.id(), value);
        return type == null || id == null ? id : type.idFrom(id);
    }

    /** The name of the one plain attribute that holds the {@linkplain #idOf id}, or else {@code null}. */
    public static @Nullable String idAttributeOf(Class<?> entity) {
        EntityType type = EntityType.of(entity);
        return type == null ? null : type.idAttribute();
    }

    /**
     * The topmost entity class above an entity or a Hibernate proxy; {@code null} for any other value. With the
     * {@linkplain #idOf id}, it tells which row is meant, whatever has been loaded.
     */
    public static @Nullable Class<?> rootClassOf(Object value) {
        Class<?> root = entityClassOf(value);
        while (root != null && EntityType.of(root.getSuperclass()) != null) {
            root = root.getSuperclass();
        }
        return root;
    }

    /** The entity behind a Hibernate proxy that is loaded. Any other value, an unloaded proxy too, is itself. */
    public static Object unproxied(Object value) {
        Laziness laziness = Laziness.of(value);
        Laziness.Proxied proxy = laziness.proxy();
        Object entity = proxy == null || laziness.isUnloaded(value) ? null : proxy.ask(proxy.implementation(), value);
        return entity == null ? value : entity;
    }

    /** Whether the value is a collection, a map or a reference to an entity that using it would load. */
    public static boolean isUnloaded(Object value) {
        if (value.getClass().getClassLoader() != null) {
            return Laziness.of(value).isUnloaded(value);
        }
        Object wrapped = wrappedBy(value);
        return wrapped != null && isUnloaded(wrapped);
    }

    /**
     * Whether the entity has yet to fetch an attribute, whose field is empty until then. That is so for a lazy
     * attribute under bytecode enhancement, and for every attribute of an unloaded proxy. A field that is filled may
     * still hold a value that {@linkplain #isUnloaded(Object) is unloaded}.
     */
    public static boolean isUnloaded(Object entity, String attribute) {
        Object loaded = unproxied(entity);
        Laziness laziness = Laziness.of(loaded);
        Laziness.Enhanced enhanced = laziness.enhanced();
        return laziness.proxy() != null || (enhanced != null && enhanced.lacks(loaded, attribute));
    }

    /** Whether the value is a lazy collection with changes that are not flushed. One can be added to unloaded. */
    public static boolean hasUnsavedChanges(Object value) {
        Object wrapped = wrappedBy(value);
        Object collection = wrapped == null ? value : wrapped;
        return Laziness.of(collection).isDirty(collection);
    }

    /** Looking inside is slow. A wrapper has random access if its list has, and no list of Hibernate's does. */
    private static @Nullable Object wrappedBy(Object value) {
        boolean possible = JPA && (ECLIPSELINK || !(value instanceof RandomAccess));
        return possible && isWrapper(value.getClass()) ? Unwrapper.contentOf(value) : null;
    }

    private static boolean isWrapper(Class<?> type) {
        String name = type.getName();
        return name.startsWith("java.util.Collections$Unmodifiable")
                || name.startsWith("java.util.Collections$Synchronized")
                || name.startsWith("java.util.Collections$Checked");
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
