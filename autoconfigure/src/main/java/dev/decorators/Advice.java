package dev.decorators;

/**
 * Something other than a decorator that acts on a method's calls: Spring's own annotations, another library's
 * interceptor, or an aspect of the application.
 *
 * @param name what the endpoint calls it: the kind in lower case, or for {@link Kind#OTHER} the name of its class
 */
public record Advice(String name, Kind kind) {

    /** What advice does. */
    public enum Kind {
        /** {@code @Transactional}, and a Spring Data repository's own transactions. */
        TRANSACTION,
        /** {@code @Cacheable}, {@code @CachePut} and {@code @CacheEvict}, and JCache's annotations. */
        CACHING,
        /** {@code @Async}. */
        ASYNC,
        /** The retries of Spring, Spring Retry and Resilience4j. */
        RETRY,
        /** {@code @Validated}. */
        VALIDATION,
        /** Spring Security's method annotations. */
        SECURITY,
        /** {@code @Scheduled}, which calls the method and so is outside everything. */
        SCHEDULING,
        /** {@code @EventListener} and {@code @TransactionalEventListener}, which call the method too. */
        LISTENER,
        /** Any other aspect or interceptor. */
        OTHER
    }
}
