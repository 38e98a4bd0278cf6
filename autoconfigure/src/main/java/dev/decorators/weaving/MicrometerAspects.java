package dev.decorators.weaving;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Method;
import java.util.List;
import org.springframework.aop.aspectj.AbstractAspectJAdvice;
import org.springframework.aop.aspectj.InstantiationModelAwarePointcutAdvisor;
import org.springframework.aop.framework.autoproxy.AbstractAdvisorAutoProxyCreator;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.config.InstantiationAwareBeanPostProcessor;
import org.springframework.beans.factory.support.AbstractBeanFactory;
import org.springframework.util.ReflectionUtils;

/**
 * Keeps Micrometer's aspect beans at work on the classes that decorators are woven into.
 *
 * <p>Those aspects were compiled by AspectJ. Spring takes such an aspect to be woven into any class that AspectJ has
 * touched, and makes no proxy for it, so {@code @Timed}, {@code @Counted} and {@code @Observed} would silently stop.
 */
public final class MicrometerAspects implements InstantiationAwareBeanPostProcessor {

    private final AbstractBeanFactory beans;
    private volatile boolean done;

    private MicrometerAspects(AbstractBeanFactory beans) {
        this.beans = beans;
    }

    /** Call it before the application's beans are made. */
    public static void keep(ConfigurableListableBeanFactory beans) {
        if (beans instanceof AbstractBeanFactory factory) {
            factory.addBeanPostProcessor(new MicrometerAspects(factory));
        }
    }

    @Override
    public boolean postProcessAfterInstantiation(Object bean, String name) {
        if (!done && isWoven(bean.getClass())) {
            for (Object processor : beans.getBeanPostProcessors()) {
                if (processor instanceof AbstractAdvisorAutoProxyCreator creator) {
                    advisorsOf(creator).forEach(MicrometerAspects::treatAsPlain);
                    done = true;
                }
            }
        }
        return true;
    }

    private static boolean isWoven(Class<?> type) {
        boolean[] woven = {false};
        ReflectionUtils.doWithFields(
                type, field -> woven[0] = true, field -> field.getName().startsWith("ajc$"));
        return woven[0];
    }

    private static List<?> advisorsOf(AbstractAdvisorAutoProxyCreator creator) {
        Method find = requireNonNull(
                ReflectionUtils.findMethod(AbstractAdvisorAutoProxyCreator.class, "findCandidateAdvisors"));
        ReflectionUtils.makeAccessible(find);
        return (List<?>) requireNonNull(ReflectionUtils.invokeMethod(find, creator));
    }

    /** A pointcut learns from its scope who compiled it. Once it is parsed, it needs the scope for nothing else. */
    private static void treatAsPlain(Object advisor) {
        if (advisor instanceof InstantiationModelAwarePointcutAdvisor aspect
                && !aspect.isLazy()
                && aspect.getAdvice() instanceof AbstractAspectJAdvice advice
                && advice.getAspectJAdviceMethod().getDeclaringClass().getName().startsWith("io.micrometer.")) {
            advice.getPointcut().getPointcutExpression();
            advice.getPointcut().setPointcutDeclarationScope(Object.class);
        }
    }
}
