package dev.decorators.toolkit;

import java.lang.reflect.Method;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * The methods through which a persistence library tells, without loading, what an instance of one class has loaded.
 * Each is {@code null} where the class is not of that kind.
 *
 * @param loaded of a lazy collection
 * @param dirty of one of Hibernate's lazy collections
 * @param proxy of a Hibernate proxy
 * @param enhanced of an entity that Hibernate's bytecode enhancement has changed
 */
record Laziness(
        @Nullable Method loaded,
        @Nullable Method dirty,
        @Nullable Proxied proxy,
        @Nullable Enhanced enhanced) {

    private static final String COLLECTION = "org.hibernate.collection.spi.PersistentCollection";
    private static final String PROXY = "org.hibernate.proxy.HibernateProxy";
    private static final String ENHANCED = "org.hibernate.engine.spi.PersistentAttributeInterceptable";

    /** The interface of a lazy collection, and its method that tells whether it is loaded. */
    private static final Map<String, String> COLLECTIONS = Map.of(
            COLLECTION, "wasInitialized", "org.eclipse.persistence.indirection.IndirectContainer", "isInstantiated");

    /** Stored with each class, so that it does not keep the class's loader alive. */
    private static final ClassValue<Laziness> KINDS = new ClassValue<>() {
        @Override
        protected Laziness computeValue(Class<?> type) {
            Method loaded = COLLECTIONS.entrySet().stream()
                    .filter(lazy -> Supertypes.includes(type, lazy.getKey()))
                    .map(lazy -> method(type, lazy.getKey(), lazy.getValue()))
                    .findFirst()
                    .orElse(null);
            return new Laziness(
                    loaded,
                    Supertypes.includes(type, COLLECTION) ? method(type, COLLECTION, "isDirty") : null,
                    Supertypes.includes(type, PROXY) ? new Proxied(type) : null,
                    Supertypes.includes(type, ENHANCED) ? new Enhanced(type) : null);
        }
    };

    static Laziness of(Object value) {
        return KINDS.get(value.getClass());
    }

    boolean isUnloaded(Object value) {
        if (loaded != null) {
            return Boolean.FALSE.equals(ReflectionUtils.invokeMethod(loaded, value));
        }
        if (proxy != null) {
            return Boolean.TRUE.equals(proxy.ask(proxy.uninitialized(), value));
        }
        return enhanced != null && Boolean.FALSE.equals(ReflectionUtils.invokeMethod(enhanced.whole(), null, value));
    }

    boolean isDirty(Object value) {
        return dirty != null && Boolean.TRUE.equals(ReflectionUtils.invokeMethod(dirty, value));
    }

    private static Method method(Class<?> user, String owner, String name, Class<?>... parameters) {
        return ClassUtils.getMethod(ClassUtils.resolveClassName(owner, user.getClassLoader()), name, parameters);
    }

    /** The id is the internal one, since the other loads the entity when Hibernate is set to comply with JPA. */
    record Proxied(Method initializer, Method uninitialized, Method type, Method id, Method implementation) {

        private static final String INITIALIZER = "org.hibernate.proxy.LazyInitializer";

        Proxied(Class<?> proxy) {
            this(
                    method(proxy, PROXY, "getHibernateLazyInitializer"),
                    method(proxy, INITIALIZER, "isUninitialized"),
                    method(proxy, INITIALIZER, "getPersistentClass"),
                    method(proxy, INITIALIZER, "getInternalIdentifier"),
                    method(proxy, INITIALIZER, "getImplementation"));
        }

        @Nullable
        Object ask(Method question, Object proxy) {
            return ReflectionUtils.invokeMethod(question, ReflectionUtils.invokeMethod(initializer, proxy));
        }
    }

    record Enhanced(Method whole, Method attribute) {

        private static final String HIBERNATE = "org.hibernate.Hibernate";

        Enhanced(Class<?> entity) {
            this(
                    method(entity, HIBERNATE, "isInitialized", Object.class),
                    method(entity, HIBERNATE, "isPropertyInitialized", Object.class, String.class));
        }

        boolean lacks(Object entity, String name) {
            return Boolean.FALSE.equals(ReflectionUtils.invokeMethod(attribute, null, entity, name));
        }
    }
}
