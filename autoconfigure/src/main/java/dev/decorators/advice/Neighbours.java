package dev.decorators.advice;

import dev.decorators.Advice;
import dev.decorators.toolkit.Supertypes;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.aop.IntroductionAdvisor;
import org.springframework.aop.IntroductionInterceptor;
import org.springframework.aop.Pointcut;
import org.springframework.aop.PointcutAdvisor;
import org.springframework.aop.aspectj.AbstractAspectJAdvice;
import org.springframework.aop.interceptor.ExposeInvocationInterceptor;
import org.springframework.cache.interceptor.CacheAspectSupport;
import org.springframework.cache.interceptor.CacheOperationSource;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.transaction.interceptor.TransactionAspectSupport;
import org.springframework.transaction.interceptor.TransactionAttributeSource;
import org.springframework.util.ClassUtils;
import org.springframework.util.CollectionUtils;

/** Tells what other advice is, and which methods it acts on. Libraries are known by name, as most are optional. */
final class Neighbours {

    /** By the beginning of the name of the interceptor, the aspect, or a supertype of theirs. */
    private static final Map<String, Advice.Kind> KINDS = Map.of(
            "org.springframework.transaction.interceptor.TransactionAspectSupport", Advice.Kind.TRANSACTION,
            "org.springframework.cache.interceptor.AbstractCacheInvoker", Advice.Kind.CACHING,
            "org.springframework.aop.interceptor.AsyncExecutionAspectSupport", Advice.Kind.ASYNC,
            "org.springframework.resilience.retry.", Advice.Kind.RETRY,
            "org.springframework.retry.", Advice.Kind.RETRY,
            "io.github.resilience4j.spring6.retry.", Advice.Kind.RETRY,
            "io.github.resilience4j.retry.", Advice.Kind.RETRY,
            "org.springframework.validation.beanvalidation.MethodValidationInterceptor", Advice.Kind.VALIDATION,
            "org.springframework.security.", Advice.Kind.SECURITY);

    /** The inner workings of a proxy or a repository, which nobody thinks of as advice. */
    private static final List<String> PLUMBING =
            List.of(ExposeInvocationInterceptor.class.getName(), "org.springframework.data.");

    private static final String SPRING_RETRY = "org.springframework.retry.annotation.";

    /** Libraries put their advice by default within this many places of the last. */
    private static final int DEFAULT_ORDERS = 10;

    /** What calls a bean's methods through its proxy, and so comes before all that is on it. */
    static final List<Neighbour> CALLERS = List.of(
            new Neighbour(Advice.Kind.SCHEDULING, marked("org.springframework.scheduling.annotation.Scheduled"), null),
            new Neighbour(
                    Advice.Kind.LISTENER,
                    marked("org.springframework.context.event.EventListener")
                            .or(marked("org.springframework.messaging.handler.annotation.MessageMapping")),
                    null));

    private Neighbours() {}

    static Neighbour of(Advisor advisor, Class<?> targetClass) {
        Object interceptor = advisor.getAdvice();
        Class<?> type = interceptor instanceof AbstractAspectJAdvice aspect
                ? aspect.getAspectJAdviceMethod().getDeclaringClass()
                : interceptor.getClass();
        Advice.Kind kind = kindOf(type);
        Predicate<List<Method>> applies = methods -> matches(advisor, methods.get(0), targetClass);
        if (PLUMBING.stream().anyMatch(type.getName()::startsWith)) {
            applies = methods -> false;
        } else if (type.getName().startsWith(SPRING_RETRY)) {
            // Its pointcut takes every method of a class in which any is annotated.
            applies = marked(SPRING_RETRY + "Retryable").or(methods -> isOn(targetClass, SPRING_RETRY + "Retryable"));
        }
        Integer fixed = fixedOrderOf(advisor, kind);
        return kind == Advice.Kind.OTHER
                ? new Neighbour(new Advice(nameOf(type), kind), applies.and(acting(interceptor, targetClass)), fixed)
                : new Neighbour(kind, applies.and(acting(interceptor, targetClass)), fixed);
    }

    /** One of Spring's own aspects, which {@code mode = ASPECTJ} has woven into the method. */
    static Neighbour ofWoven(Object aspect, Class<?> targetClass) {
        return new Neighbour(kindOf(aspect.getClass()), acting(aspect, targetClass), null);
    }

    private static Advice.Kind kindOf(Class<?> type) {
        return Supertypes.namesOf(type).stream()
                .flatMap(name -> KINDS.keySet().stream().filter(name::startsWith))
                .findFirst()
                .map(KINDS::get)
                .orElse(Advice.Kind.OTHER);
    }

    private static String nameOf(Class<?> type) {
        String name = ClassUtils.getShortName(type);
        return name.substring(type.isMemberClass() ? name.lastIndexOf('.') + 1 : 0);
    }

    private static boolean matches(Advisor advisor, Method method, Class<?> targetClass) {
        if (advisor instanceof PointcutAdvisor pointed) {
            Pointcut pointcut = pointed.getPointcut();
            return pointcut.getClassFilter().matches(ClassUtils.getUserClass(targetClass))
                    && pointcut.getMethodMatcher().matches(method, targetClass);
        }
        return !(advisor instanceof IntroductionAdvisor) || !(advisor.getAdvice() instanceof IntroductionInterceptor);
    }

    /** These two are also put round every method, as on a repository, and then look at each for themselves. */
    private static Predicate<List<Method>> acting(Object interceptor, Class<?> targetClass) {
        if (interceptor instanceof TransactionAspectSupport transactions) {
            TransactionAttributeSource source = transactions.getTransactionAttributeSource();
            return methods -> source != null && source.getTransactionAttribute(methods.get(0), targetClass) != null;
        }
        if (interceptor instanceof CacheAspectSupport caching) {
            CacheOperationSource source = caching.getCacheOperationSource();
            return methods ->
                    source != null && !CollectionUtils.isEmpty(source.getCacheOperations(methods.get(0), targetClass));
        }
        return methods -> true;
    }

    private static @Nullable Integer fixedOrderOf(Advisor advisor, Advice.Kind kind) {
        int slack = kind == Advice.Kind.TRANSACTION || kind == Advice.Kind.CACHING ? 0 : DEFAULT_ORDERS;
        return advisor instanceof Ordered ordered && ordered.getOrder() < Ordered.LOWEST_PRECEDENCE - slack
                ? ordered.getOrder()
                : null;
    }

    private static Predicate<List<Method>> marked(String annotation) {
        return methods -> methods.stream()
                .anyMatch(method -> method.getDeclaredAnnotations().length > 0 && isOn(method, annotation));
    }

    private static boolean isOn(AnnotatedElement element, String annotation) {
        return MergedAnnotations.from(element, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY)
                .isPresent(annotation);
    }
}
