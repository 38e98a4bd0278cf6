package dev.decorators.advice;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.aop.aspectj.AspectJPrecedenceInformation;
import org.springframework.aop.framework.AbstractAdvisingBeanPostProcessor;
import org.springframework.aop.framework.autoproxy.AbstractAdvisorAutoProxyCreator;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.AbstractBeanFactory;
import org.springframework.core.Ordered;
import org.springframework.core.PriorityOrdered;
import org.springframework.core.annotation.OrderUtils;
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
                Method find = requireNonNull(ReflectionUtils.findMethod(
                        AbstractAdvisorAutoProxyCreator.class, "findEligibleAdvisors", Class.class, String.class));
                ReflectionUtils.makeAccessible(find);
                ((List<?>) requireNonNull(ReflectionUtils.invokeMethod(find, creator, objectClass, beanName)))
                        .forEach(advisor -> advisors.add((Advisor) advisor));
            } else if (read(processor, "advisor") instanceof Advisor advisor
                    && AopUtils.canApply(advisor, objectClass)) {
                advisors.add(goesFirst(processor) ? 0 : advisors.size(), advisor);
            }
        }
        return advisors;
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
}
