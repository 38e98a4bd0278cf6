package dev.decorators.advice;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.aop.ClassFilter;
import org.springframework.aop.IntroductionAdvisor;
import org.springframework.aop.PointcutAdvisor;
import org.springframework.aop.aspectj.AspectJPrecedenceInformation;
import org.springframework.aop.framework.AbstractAdvisingBeanPostProcessor;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.autoproxy.AbstractAdvisorAutoProxyCreator;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.AbstractBeanFactory;
import org.springframework.core.Ordered;
import org.springframework.core.PriorityOrdered;
import org.springframework.core.annotation.OrderUtils;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Asks Spring's proxy makers what they put on a bean, and in what order, also before the bean exists. */
public final class AdvisorSources {

    private static final List<String> WOVEN_ASPECTS = List.of(
            "org.springframework.transaction.config.internalTransactionAspect",
            "org.springframework.cache.config.internalCacheAspect");

    private final ConfigurableListableBeanFactory beans;
    private final int order;

    /** @param order that of the decorators among advisors */
    public AdvisorSources(ConfigurableListableBeanFactory beans, int order) {
        this.beans = beans;
        this.order = order;
    }

    /** Every advisor that the bean's proxy will have, outermost first. */
    public List<Advisor> expectedOn(Class<?> objectClass, String beanName) {
        List<Advisor> advisors = new ArrayList<>();
        for (BeanPostProcessor processor : processors()) {
            if (processor instanceof AbstractAdvisorAutoProxyCreator creator) {
                advisors.addAll(eligible(creator, ClassUtils.getUserClass(objectClass), beanName));
            } else if (read(processor, "advisor") instanceof Advisor advisor
                    && AopUtils.canApply(advisor, objectClass)) {
                advisors.add(goesFirst(processor) ? 0 : advisors.size(), advisor);
            }
        }
        return advisors;
    }

    /**
     * Whether Spring's auto-proxy creator should proxy a generated subclass, as it would the user's class in proxy mode:
     * for {@code AopContext}, for advice whose own post-processor may make another kind of proxy, or to {@link #correct}.
     */
    public boolean callsForProxy(Class<?> objectClass) {
        return creators().anyMatch(AbstractAdvisorAutoProxyCreator::isExposeProxy)
                || processors().stream()
                        .anyMatch(processor -> read(processor, "advisor") instanceof Advisor advisor
                                && AopUtils.canApply(advisor, objectClass))
                || misjudges(objectClass);
    }

    /**
     * Whether an advisor tells a generated subclass from the user's class, as {@code within(OrderService)} does.
     * Spring asks each about the class of the object, and so would choose other advisors than the user means.
     */
    private boolean misjudges(Class<?> objectClass) {
        Class<?> userClass = ClassUtils.getUserClass(objectClass);
        return creators()
                .flatMap(creator -> ask("findCandidateAdvisors", creator).stream())
                .filter(advisor -> !(classFilterOf(advisor) instanceof Own))
                .filter(advisor -> classFilterOf(advisor).matches(userClass)
                        != classFilterOf(advisor).matches(objectClass))
                .anyMatch(advisor -> AopUtils.canApply(advisor, userClass) != AopUtils.canApply(advisor, objectClass));
    }

    /** Swaps the advisors that Spring chose for a generated subclass for those that it chooses for the user's class. */
    public void correct(Advised proxy, Class<?> objectClass, String beanName) {
        creators().forEach(creator -> {
            List<Advisor> chosen = eligible(creator, objectClass, beanName);
            List<Advisor> meant = eligible(creator, ClassUtils.getUserClass(objectClass), beanName);
            int first = chosen.isEmpty() ? -1 : proxy.indexOf(chosen.get(0));
            if (first >= 0 && !chosen.equals(meant)) {
                if (proxy.isFrozen()) {
                    throw new IllegalStateException(
                            "A pointcut tells bean '" + beanName + "' from the subclass that"
                                    + " carries its decorators, and its proxy is frozen. Do not freeze it, or set decorators.mode=proxy.");
                }
                chosen.forEach(proxy::removeAdvisor);
                for (int index = 0; index < meant.size(); index++) {
                    proxy.addAdvisor(first + index, meant.get(index));
                }
            }
        });
    }

    /** Where among these advisors Spring would have sorted ours, had it made the proxy for decorators too. */
    public int homeAmong(List<Advisor> advisors) {
        int home = advisors.size();
        while (home > 0 && !isOutside(advisors.get(home - 1))) {
            home--;
        }
        return home;
    }

    /** Spring's aspects that the application has switched on with {@code mode = ASPECTJ}. */
    List<Neighbour> wovenInto(Class<?> objectClass) {
        return WOVEN_ASPECTS.stream()
                .filter(beans::containsBeanDefinition)
                .map(name -> Neighbours.ofWoven(beans.getBean(name), objectClass))
                .toList();
    }

    private boolean isOutside(Advisor advisor) {
        for (BeanPostProcessor processor : processors()) {
            if (read(processor, "advisor") == advisor) {
                return goesFirst(processor);
            }
        }
        Integer theirs = advisor instanceof Ordered ordered
                ? (Integer) ordered.getOrder()
                : OrderUtils.getOrder(advisor.getClass());
        // Spring sorts stably, and lists the application's advisor beans before ours and its aspects after.
        return advisor instanceof PriorityOrdered
                || (theirs != null
                        && (theirs < order || (theirs == order && !(advisor instanceof AspectJPrecedenceInformation))));
    }

    private Stream<AbstractAdvisorAutoProxyCreator> creators() {
        return processors().stream()
                .filter(AbstractAdvisorAutoProxyCreator.class::isInstance)
                .map(AbstractAdvisorAutoProxyCreator.class::cast);
    }

    private static List<Advisor> eligible(AbstractAdvisorAutoProxyCreator creator, Class<?> type, String beanName) {
        return ask("findEligibleAdvisors", creator, type, beanName);
    }

    /** The creator answers these questions only to its subclasses. */
    @SuppressWarnings("unchecked")
    private static List<Advisor> ask(String question, AbstractAdvisorAutoProxyCreator creator, Object... arguments) {
        Method method = requireNonNull(
                ReflectionUtils.findMethod(AbstractAdvisorAutoProxyCreator.class, question, (Class<?>[]) null));
        ReflectionUtils.makeAccessible(method);
        return (List<Advisor>) requireNonNull(ReflectionUtils.invokeMethod(method, creator, arguments));
    }

    private static ClassFilter classFilterOf(Advisor advisor) {
        if (advisor instanceof IntroductionAdvisor introduction) {
            return introduction.getClassFilter();
        }
        return advisor instanceof PointcutAdvisor pointed
                ? pointed.getPointcut().getClassFilter()
                : ClassFilter.TRUE;
    }

    private List<BeanPostProcessor> processors() {
        return beans instanceof AbstractBeanFactory factory ? factory.getBeanPostProcessors() : List.of();
    }

    private static boolean goesFirst(BeanPostProcessor processor) {
        return Boolean.TRUE.equals(read(processor, "beforeExistingAdvisors"));
    }

    /** These post-processors, of which that of {@code @Async} is one, have setters and no getters. */
    private static @Nullable Object read(BeanPostProcessor processor, String name) {
        if (!(processor instanceof AbstractAdvisingBeanPostProcessor)) {
            return null;
        }
        Field field = requireNonNull(ReflectionUtils.findField(AbstractAdvisingBeanPostProcessor.class, name));
        ReflectionUtils.makeAccessible(field);
        return ReflectionUtils.getField(field, processor);
    }

    /** The class filter of one of our own advisors. */
    public interface Own extends ClassFilter {}
}
